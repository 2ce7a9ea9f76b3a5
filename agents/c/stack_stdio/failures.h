/* failures.h, a part of wanet_stack_stdio.c: reports a fatal signal, and waits for a debugger. */

#define MAX_CALLERS 32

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
  struct sigaction report = {.sa_handler = report_signal, .sa_flags = SA_ONSTACK | SA_SIGINFO};
  /* A sample for spins would read from the report's stack up to the program's, through unmapped memory. */
  sigemptyset(&report.sa_mask);
  sigaddset(&report.sa_mask, SIGVTALRM);
  sigaltstack(&(stack_t){.ss_sp = own_stack, .ss_size = sizeof own_stack}, NULL);
  for (size_t index = 0; index < sizeof signals / sizeof *signals; index++) {
    struct sigaction action;
    sigaction(signals[index], NULL, &action);
    if (action.sa_handler != SIG_DFL && action.sa_handler != SIG_IGN) continue;
    sigaction(signals[index], &report, NULL);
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
