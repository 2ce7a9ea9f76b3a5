/* wanet_stack_stdio.c: makes a Linux program of firmware, speaking docs/process-protocols.md on standard input and output.
 *
 *   cc -g -I agents/c mine.c agents/c/wanet_stack_stdio.c -Wl,--wrap=main -o mine
 *
 * Each node is one process, and a reboot is a new one. A hook runs inside the call that main is waiting in. */
#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#include <errno.h>
#include <execinfo.h>
#include <link.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/time.h>
#include <ucontext.h>
#include <unistd.h>

#include "wanet_stack.h"

#if !defined(__GLIBC__) || __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "wanet_stack_stdio.c needs little-endian Linux with glibc"
#endif

/* One unit, so that a build names one file. A part may use those before it. */
#include "stack_stdio/frames.h"
#include "stack_stdio/hooks.h"
#include "stack_stdio/calls.h"
#include "stack_stdio/spins.h"
#include "stack_stdio/failures.h"

/* Before the firmware's own constructors. */
__attribute__((constructor(101))) static void greet(void) {
  frames_in = dup(STDIN_FILENO);
  frames_out = dup(STDOUT_FILENO);
  if (!freopen("/dev/null", "r", stdin)) _exit(1);
  dup2(STDERR_FILENO, STDOUT_FILENO);
  if (getenv("WANET_WAIT_FOR_DEBUGGER")) wait_for_debugger();
  catch_signals();
  watch_for_spins();
  stdout = stderr = fopencookie(NULL, "w", (cookie_io_functions_t){.write = write_lines});
  setvbuf(stdout, NULL, _IONBF, 0);
  stdin = fopencookie(NULL, "r", (cookie_io_functions_t){.read = read_byte});

  begin("WSTK");
  add_word(WANET_STACK_ABI_VERSION);
  add_word(!!wanet_stack_start << START | !!wanet_stack_timer << TIMER | !!wanet_stack_message << MESSAGE |
           !!wanet_stack_frame << FRAME | !!wanet_stack_overheard << OVERHEARD | !!wanet_stack_sent << SENT |
           !!wanet_stack_raw_frame << RAW_FRAME | !!wanet_stack_raw_sent << RAW_SENT | !!wanet_stack_held << HELD |
           1 << CONSTRUCTORS | 1 << MAIN | !!wanet_stack_serial << SERIAL);
  send_frame();
  serve(NULL);
}

__attribute__((weak)) int main(void) { return 0; }
int __real_main(int argc, char **argv);

int __wrap_main(int argc, char **argv) {
  send_done(0); /* the constructors have run */
  serve(NULL);
  send_done(__real_main(argc, argv));
  return serve(NULL);
}
