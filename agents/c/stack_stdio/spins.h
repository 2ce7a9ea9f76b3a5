/* spins.h, a part of wanet_stack_stdio.c: finds spins on a variable.
 *
 * A timer samples the program as it computes. If its registers and memory are twice the same with no call in between,
 * it will go round for ever unless a hook runs. When that is noticed makes no difference. */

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
