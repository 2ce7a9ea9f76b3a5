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

#pragma weak wanet_stack_start
#pragma weak wanet_stack_timer
#pragma weak wanet_stack_message
#pragma weak wanet_stack_frame
#pragma weak wanet_stack_overheard
#pragma weak wanet_stack_sent
#pragma weak wanet_stack_raw_frame
#pragma weak wanet_stack_raw_sent
#pragma weak wanet_stack_held
#pragma weak wanet_stack_serial

#define MAX_PAYLOAD_BYTES 65536
#define MAX_TEXT_BYTES 1024
#define MAX_CALLERS 32
#define READ_AGAIN (-2)

enum { START, TIMER, MESSAGE, FRAME, OVERHEARD, SENT, RAW_FRAME, RAW_SENT, HELD, CONSTRUCTORS, MAIN, SERIAL };

typedef struct {
  char type[4];
  uint32_t length;
} header;

/* It leads every frame from wanet. Time stands still while code runs, so reading these needs no call. */
static struct __attribute__((packed)) {
  uint64_t now_us;
  int32_t channel_dbm, is_channel_busy, is_receiving;
} registers;

static int frames_in, frames_out;
static unsigned reads, frames_read;
/* While this file's own code runs, which a sample must not disturb. */
static volatile sig_atomic_t is_talking = 1;

/* Frames */

static void read_bytes(void *into, size_t length) {
  for (size_t done = 0; done < length;) {
    const ssize_t got = read(frames_in, (char *)into + done, length - done);
    if (got > 0) done += (size_t)got;
    else if (got == 0) _exit(0); /* the node is off, or the run is over */
    else if (errno != EINTR) _exit(1);
  }
}

static struct {
  header head;
  char payload[MAX_PAYLOAD_BYTES];
} outgoing;

static void begin(const char *type) {
  memcpy(outgoing.head.type, type, 4);
  outgoing.head.length = 0;
}

static void add(const void *bytes, size_t length) {
  if (length > MAX_PAYLOAD_BYTES - outgoing.head.length) {
    fprintf(stderr, "it passed wanet %zu bytes\n", length);
    abort();
  }
  if (length > 0) memcpy(outgoing.payload + outgoing.head.length, bytes, length);
  outgoing.head.length += (uint32_t)length;
}

static void add_word(uint32_t word) { add(&word, sizeof word); }

static void add_sized(const void *bytes, size_t length) {
  add_word((uint32_t)length);
  add(bytes, length);
}

static void send_frame(void) {
  const size_t length = sizeof(header) + outgoing.head.length;
  for (size_t done = 0; done < length;) {
    const ssize_t put = write(frames_out, (char *)&outgoing + done, length - done);
    if (put >= 0) done += (size_t)put;
    else if (errno != EINTR) _exit(1);
  }
}

static void send_done(int status) {
  is_talking = 1;
  begin("DONE");
  add_word((uint32_t)status);
  send_frame();
}

/* Hooks */

/* Returns the frame's first word: the result of a call, or the entry that is not a hook. The rest goes to `output`. */
static int32_t serve(void *output) {
  for (;;) {
    header head;
    int32_t first, words[6];
    uint8_t bytes[WANET_MAX_MESSAGE_BYTES];
    read_bytes(&head, sizeof head);
    frames_read++;
    read_bytes(&registers, sizeof registers);
    read_bytes(&first, sizeof first);
    uint32_t length = head.length - sizeof registers - sizeof first;
    if (memcmp(head.type, "ANSW", 4) != 0) reads = 0;
    if (memcmp(head.type, "ENTR", 4) != 0) {
      read_bytes(output, length);
      return first;
    }
    length -= sizeof words;
    if (length > sizeof bytes) _exit(1);
    read_bytes(words, sizeof words);
    /* At the array's end, where AddressSanitizer sees a read past them. */
    uint8_t *const start = bytes + sizeof bytes - length;
    read_bytes(start, length);
    const wanet_frame frame = {words[0], words[1], start, length, words[2], words[3], words[4], words[5]};
    is_talking = 0;
    switch (first) {
      case START: wanet_stack_start(); break;
      case TIMER: wanet_stack_timer((uint32_t)words[0]); break;
      case MESSAGE: wanet_stack_message(words[0], start, length); break;
      case FRAME: wanet_stack_frame(&frame); break;
      case OVERHEARD: wanet_stack_overheard(&frame); break;
      case SENT: wanet_stack_sent(words[0], words[1], (uint32_t)words[2]); break;
      case RAW_FRAME: wanet_stack_raw_frame(&frame); break;
      case RAW_SENT: wanet_stack_raw_sent(); break;
      case HELD: wanet_stack_held(); break;
      case SERIAL: wanet_stack_serial(); break;
      default: return first;
    }
    send_done(0);
  }
}

/* What firmware may call */

/* A letter for each argument: a 32-bit word, microseconds, a double, a text, bytes with their length, or an output. */
static int32_t call(const char *name, const char *kinds, ...) {
  const int firmware_errno = errno;
  is_talking = 1;
  void *output = NULL;
  va_list list;
  va_start(list, kinds);
  begin("CALL");
  add_sized(name, strlen(name));
  for (; *kinds; kinds++) {
    if (*kinds == 'w') add_word(va_arg(list, uint32_t));
    else if (*kinds == 'u') add(&(uint64_t){va_arg(list, uint64_t)}, 8);
    else if (*kinds == 'd') add(&(double){va_arg(list, double)}, 8);
    else if (*kinds == 'o') output = va_arg(list, void *);
    else {
      const char *const bytes = va_arg(list, const char *);
      add_sized(bytes, *kinds == 't' ? strnlen(bytes, MAX_TEXT_BYTES) : va_arg(list, uint32_t));
    }
  }
  va_end(list);
  send_frame();
  const int32_t result = serve(output);
  errno = firmware_errno;
  is_talking = 0;
  return result;
}
#define CALL(...) call(__func__, __VA_ARGS__)

static void count_read(void) {
  if (++reads >= WANET_SPIN_READS) wanet_yield();
}

uint64_t wanet_now_us(void) { return count_read(), registers.now_us; }
int32_t wanet_channel_dbm(void) { return count_read(), registers.channel_dbm; }
int32_t wanet_is_channel_busy(void) { return count_read(), registers.is_channel_busy; }
int32_t wanet_is_receiving(void) { return count_read(), registers.is_receiving; }

void wanet_wait_until(uint64_t time_us) {
  if (time_us > registers.now_us) CALL("u", time_us);
  else count_read();
}

void wanet_spin_until(uint64_t time_us) {
  if (time_us > registers.now_us) CALL("u", time_us);
  else count_read();
}

int32_t wanet_address(void) { return CALL(""); }
int32_t wanet_sink(void) { return CALL(""); }
int32_t wanet_is_sink(int32_t address) { return CALL("w", address); }
int32_t wanet_relays(void) { return CALL(""); }
int32_t wanet_has_broadcasts(void) { return CALL(""); }
uint32_t wanet_random(void) { return (uint32_t)CALL(""); }
int32_t wanet_option(const char *name, int32_t scale, int32_t fallback) { return CALL("tww", name, scale, fallback); }
int32_t wanet_option_text(const char *name, char *text, uint32_t size) { return CALL("tow", name, text, size); }
void wanet_flash_read(uint32_t offset, void *bytes, uint32_t length) { CALL("wow", offset, bytes, length); }
uint32_t wanet_flash_bytes(void) { return (uint32_t)CALL(""); }
void wanet_flash_write(uint32_t offset, const void *bytes, uint32_t length) {
  const uint32_t most = MAX_PAYLOAD_BYTES / 2;
  for (; length > most; offset += most, length -= most, bytes = (const char *)bytes + most) CALL("wb", offset, bytes, most);
  CALL("wb", offset, bytes, length);
}
void wanet_position(wanet_point *position) { CALL("o", position); }
void wanet_set_timer(uint32_t id, uint64_t delay_us) { CALL("wu", id, delay_us); }
void wanet_cancel_timer(uint32_t id) { CALL("w", id); }
void wanet_yield(void) { CALL(""); }
void wanet_mask_hooks(int32_t is_masked) { CALL("w", is_masked); }
int32_t wanet_send(int32_t to, const void *bytes, uint32_t length) { return CALL("wb", to, bytes, length); }
int32_t wanet_ack_signal(wanet_signal *signal) { return CALL("o", signal); }
uint32_t wanet_neighbours(wanet_link *links, uint32_t most) { return (uint32_t)CALL("ow", links, most); }
uint32_t wanet_airtime_us(uint32_t payload_bytes) { return (uint32_t)CALL("w", payload_bytes); }
void wanet_describe_radio(wanet_radio *radio) { CALL("o", radio); }
void wanet_set_radio(uint32_t mode) { CALL("w", mode); }
void wanet_set_pan_id(uint32_t pan_id) { CALL("w", pan_id); }
void wanet_set_short_address(uint32_t address) { CALL("w", address); }
void wanet_set_long_address(uint32_t high_bits, uint32_t low_bits) { CALL("ww", high_bits, low_bits); }
uint32_t wanet_duty_wait_us(uint32_t byte_count) { return (uint32_t)CALL("w", byte_count); }
int32_t wanet_send_raw(const void *bytes, uint32_t length) { return CALL("b", bytes, length); }
#define TUNING tuning, (uint32_t)(tuning ? sizeof *tuning : 0)
void wanet_tune(const wanet_tuning *tuning) { CALL("b", TUNING); }
void wanet_get_tuning(wanet_tuning *tuning) { CALL("o", tuning); }
void wanet_get_arrival(wanet_arrival *arrival) { CALL("o", arrival); }
int32_t wanet_was_late(void) { return CALL(""); }
uint32_t wanet_tuned_airtime_us(uint32_t payload_bytes, const wanet_tuning *tuning) {
  return (uint32_t)CALL("wb", payload_bytes, TUNING);
}
uint32_t wanet_raw_airtime_us(uint32_t byte_count, const wanet_tuning *tuning) {
  return (uint32_t)CALL("wb", byte_count, TUNING);
}
int32_t wanet_send_tuned(int32_t to, const void *bytes, uint32_t length, const wanet_tuning *tuning) {
  return CALL("wbb", to, bytes, length, TUNING);
}
int32_t wanet_send_raw_at(const void *bytes, uint32_t length, uint64_t at_us, const wanet_tuning *tuning) {
  return CALL("bub", bytes, length, at_us, TUNING);
}
void wanet_deliver(const void *bytes, uint32_t length) { CALL("b", bytes, length); }
void wanet_destination_position(wanet_point *position) { CALL("o", position); }
void wanet_drop(const void *bytes, uint32_t length, int32_t cause) { CALL("bw", bytes, length, cause); }
void wanet_mark(const void *piece, uint32_t piece_length, const void *message, uint32_t message_length) {
  CALL("bb", piece, piece_length, message, message_length);
}
int32_t wanet_message_age_us(const void *bytes, uint32_t length, uint64_t *age) { return CALL("bo", bytes, length, age); }
int32_t wanet_is_expired(const void *bytes, uint32_t length) { return CALL("b", bytes, length); }
void wanet_hold(const void *bytes, uint32_t length) { CALL("b", bytes, length); }
void wanet_report(const char *name, double value) { CALL("td", name, value); }
void wanet_assert(int32_t holds, const char *claim) {
  if (!holds) CALL("wt", holds, claim);
}
void wanet_log(const char *text) { CALL("t", text); }

uint32_t wanet_serial_available(void) { return (uint32_t)CALL(""); }
int32_t wanet_serial_read(void) { return CALL(""); }
int32_t wanet_serial_peek(void) { return CALL(""); }

/* stdin. */
static ssize_t read_byte(void *cookie, char *bytes, size_t count) {
  (void)cookie, (void)count;
  int32_t byte;
  do byte = call("wanet_read", "");
  while (byte == READ_AGAIN);
  if (byte >= 0) *bytes = (char)byte;
  return byte >= 0;
}

/* stdout and stderr. */
static ssize_t write_lines(void *cookie, const char *bytes, size_t count) {
  (void)cookie;
  for (size_t at = 0; at < count; at += MAX_TEXT_BYTES) {
    call("wanet_write", "b", bytes + at, (uint32_t)(count - at < MAX_TEXT_BYTES ? count - at : MAX_TEXT_BYTES));
  }
  return (ssize_t)count;
}

void wanet_serial_write(const void *bytes, uint32_t length) { write_lines(NULL, bytes, length); }

/* Spins on a variable. A timer samples the program as it computes. If its registers and memory are twice the same with
 * no call in between, it will go round for ever unless a hook runs. When that is noticed makes no difference. */

#define SAMPLES_KEPT 64
#define RED_ZONE_BYTES 128

#if defined(__x86_64__)
#define STACK_POINTER(context) (context)->gregs[REG_RSP]
#define REGISTERS(context) (context)->gregs, &(context)->gregs[REG_CSGSFS]
#define FLOAT_REGISTERS(context) (context)->fpregs->_st, &(context)->fpregs->_xmm[16]
#elif defined(__aarch64__)
#define STACK_POINTER(context) (context)->sp
#define REGISTERS(context) (context)->regs, &(context)->pstate + 1
#define FLOAT_REGISTERS(context) (context)->__reserved, (context)->__reserved + 528
#elif defined(__arm__)
#define STACK_POINTER(context) (context)->arm_sp
#define REGISTERS(context) &(context)->arm_r0, &(context)->arm_cpsr + 1
#define FLOAT_REGISTERS(context) ((ucontext_t *)signalled)->uc_regspace, ((ucontext_t *)signalled)->uc_regspace + 68
#endif

#ifdef STACK_POINTER
extern char __data_start[], _end[];
extern void *__libc_stack_end;

static struct {
  uint64_t hashes[SAMPLES_KEPT], memory_after_wait;
  unsigned count;
} samples;
static char *heap_start;

/* FNV-1a, a word at a time. It leaves out the samples themselves, and takes in frames_read. */
__attribute__((no_sanitize_address)) static uint64_t hash_of(uint64_t hash, const void *start, const void *end) {
  typedef uint32_t __attribute__((may_alias)) word;
  for (const word *at = (const word *)((uintptr_t)start & -sizeof *at); at < (const word *)end; at++) {
    if ((uintptr_t)at - (uintptr_t)&samples >= sizeof samples) hash = (hash ^ *at) * 0x100000001b3;
  }
  return hash;
}

static uint64_t hash_of_memory(void) { return hash_of(hash_of(0, __data_start, _end), heap_start, sbrk(0)); }

static void take_sample(int signal_number, siginfo_t *info, void *signalled) {
  (void)signal_number, (void)info;
  const mcontext_t *const context = &((ucontext_t *)signalled)->uc_mcontext;
  if (is_talking) return;
  is_talking = 1;
  const uint64_t memory = hash_of_memory();
  uint64_t hash = hash_of(hash_of(memory, REGISTERS(context)), FLOAT_REGISTERS(context));
  hash = hash_of(hash, (char *)STACK_POINTER(context) - RED_ZONE_BYTES, __libc_stack_end);
  int is_stuck = 0;
  for (unsigned index = 0; index < SAMPLES_KEPT; index++) is_stuck |= samples.hashes[index] == hash;
  samples.hashes[samples.count++ % SAMPLES_KEPT] = hash;
  if (is_stuck) {
    call("wanet_idle", "w", memory == samples.memory_after_wait);
    is_talking = 1;
    samples.memory_after_wait = hash_of_memory();
  }
  is_talking = 0;
}

static void watch_for_spins(void) {
  heap_start = sbrk(0);
  sigaction(SIGVTALRM, &(struct sigaction){.sa_sigaction = take_sample, .sa_flags = SA_SIGINFO | SA_RESTART | SA_NODEFER}, NULL);
  setitimer(ITIMER_VIRTUAL, &(struct itimerval){{0, 1000}, {0, 1000}}, NULL);
}
#else
static void watch_for_spins(void) {}
#endif

/* Failures */

static int note_load_address(struct dl_phdr_info *program, size_t size, void *address) {
  *(uintptr_t *)address = program->dlpi_addr;
  return (int)size;
}

/* Sends the call stack, as addresses in the program's file. wanet asks for it with SIGQUIT. */
static void report_signal(int signal_number) {
  void *callers[MAX_CALLERS];
  char path[MAX_TEXT_BYTES];
  uintptr_t load_address = 0;
  const int count = backtrace(callers, MAX_CALLERS);
  const ssize_t path_bytes = readlink("/proc/self/exe", path, sizeof path);
  dl_iterate_phdr(note_load_address, &load_address);
  begin("TRAP");
  add_word((uint32_t)signal_number);
  add_sized(path, path_bytes > 0 ? (size_t)path_bytes : 0);
  /* After this function and the kernel's frame comes the instruction itself, and then return addresses. Another
   * frame of the kernel's is a sample's, and an instruction follows it too. */
  for (int depth = 2; depth < count; depth++) {
    add(&(uint64_t){(uintptr_t)callers[depth] - load_address - (callers[depth - 1] != callers[1])}, 8);
  }
  send_frame();
  _exit(1);
}

/* A sanitizer's own handlers stay. */
static void catch_signals(void) {
  static char own_stack[65536];
  static const int signals[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGQUIT};
  sigaltstack(&(stack_t){.ss_sp = own_stack, .ss_size = sizeof own_stack}, NULL);
  for (size_t index = 0; index < sizeof signals / sizeof *signals; index++) {
    struct sigaction action;
    sigaction(signals[index], NULL, &action);
    if (action.sa_handler != SIG_DFL && action.sa_handler != SIG_IGN) continue;
    sigaction(signals[index], &(struct sigaction){.sa_handler = report_signal, .sa_flags = SA_ONSTACK | SA_SIGINFO}, NULL);
  }
}

static void wait_for_debugger(void) {
  prctl(PR_SET_PTRACER, PR_SET_PTRACER_ANY, 0, 0, 0);
  dprintf(STDERR_FILENO, "The node waits for a debugger. Attach, set breakpoints and continue: gdb -p %d\n", getpid());
  for (int tracer = 0; !tracer; usleep(50000)) {
    char line[256];
    FILE *const status = fopen("/proc/self/status", "r");
    if (!status) _exit(1);
    while (fgets(line, sizeof line, status)) sscanf(line, "TracerPid: %d", &tracer);
    fclose(status);
  }
}

/* Start */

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
