/* The runtime that clang's address and undefined-behaviour sanitizers call. Memory starts with the shadow, in which the
 * byte at address / 8 tells of 8 bytes: 0 if all may be used, 1 to 7 if that many may, and otherwise why none may.
 * The stack follows, and so overflows into it. wanet leaves functions named sanitizer_ out of a call stack. */
#include <errno.h>
#include <stdarg.h>
#include <stdint.h>
#include <string.h>

#define GRANULE 8u
#define PAGE_BYTES 65536u
#define SHADOW(address) ((volatile int8_t *)((uintptr_t)(address) / GRANULE))

/* wanet itself marks what lies around a hook's bytes. */
enum { AROUND_ARGUMENT = 0xf7 };
enum { AROUND_GLOBAL = 0xf9, AROUND_BLOCK = 0xfa, FREED = 0xfd, BEFORE_ALLOCA = 0xca, AFTER_ALLOCA = 0xcb };

/* With a size, the finding is about an access of that many bytes. */
__attribute__((import_module("wanet_sanitizer"), import_name("report"), noreturn)) void sanitizer_report(
    const char *finding, uint32_t size, int is_write);

static void sanitizer_mark(uintptr_t start, uintptr_t end, int why) {
  for (; start < end; start += GRANULE) *SHADOW(start) = (int8_t)why;
}

/* Allows `size` bytes from `start`, and forbids the rest up to `end`. */
static void sanitizer_allow(uintptr_t start, uintptr_t size, uintptr_t end, int why) {
  const uintptr_t whole = start + (size & -GRANULE);
  sanitizer_mark(start, whole, 0);
  sanitizer_mark(whole, end, why);
  if (size % GRANULE) *SHADOW(whole) = size % GRANULE;
}

static const char *sanitizer_finding(uintptr_t address) {
  const int8_t shadow = *SHADOW(address);
  switch ((uint8_t)(shadow > 0 ? *SHADOW(address + GRANULE) : shadow)) {
    case AROUND_ARGUMENT: return "outside the bytes that a hook was given, or after it returned";
    case AROUND_GLOBAL: return "outside a static variable";
    case AROUND_BLOCK: return "outside a block from malloc or new";
    case FREED: return "in a block that was freed";
    default: return "outside a local variable";
  }
}

static void sanitizer_check(uintptr_t address, uintptr_t size, int is_write) {
  const uintptr_t end = __builtin_wasm_memory_size(0) * PAGE_BYTES;
  if (size == 0) return;
  if ((uintptr_t)__builtin_frame_address(0) < SHADOW_BYTES) sanitizer_report("a stack overflow", 0, 0);
  if (address < PAGE_BYTES) sanitizer_report("through a null pointer", size, is_write);
  if (address < SHADOW_BYTES || address >= end) sanitizer_report("through a wild pointer", size, is_write);
  if (size > end - address) sanitizer_report("past the end of memory", size, is_write);
  for (uintptr_t at = address & -GRANULE; at < address + size; at += GRANULE) {
    const int8_t shadow = *SHADOW(at);
    if (shadow < 0 || (shadow > 0 && address + size > at + shadow)) sanitizer_report(sanitizer_finding(at), size, is_write);
  }
}

#define ACCESS(size)                                                           \
  void __asan_load##size(uintptr_t address) { sanitizer_check(address, size, 0); } \
  void __asan_store##size(uintptr_t address) { sanitizer_check(address, size, 1); }
ACCESS(1) ACCESS(2) ACCESS(4) ACCESS(8) ACCESS(16)
void __asan_loadN(uintptr_t address, uintptr_t size) { sanitizer_check(address, size, 0); }
void __asan_storeN(uintptr_t address, uintptr_t size) { sanitizer_check(address, size, 1); }

/* libc.c is built with the checks. */
void *__asan_memcpy(void *to, const void *from, size_t size) { return memcpy(to, from, size); }
void *__asan_memmove(void *to, const void *from, size_t size) { return memmove(to, from, size); }
void *__asan_memset(void *to, int value, size_t size) { return memset(to, value, size); }

/* sprintf and snprintf end here, and a newer library copies their text without calling memcpy. */
int __real_vsnprintf(char *text, size_t most, const char *format, va_list values);

int __wrap_vsnprintf(char *text, size_t most, const char *format, va_list values) {
  const int length = __real_vsnprintf(text, most, format, values);
  if (length >= 0) sanitizer_check((uintptr_t)text, (size_t)length < most ? (size_t)length + 1 : most, 1);
  return length;
}

/* Statics and the stack */

typedef struct {
  uintptr_t start, size, size_with_margin, unused[5];
} global;

void __asan_register_globals(const global *globals, uintptr_t count) {
  for (; count--; globals++) {
    sanitizer_allow(globals->start, globals->size, globals->start + globals->size_with_margin, AROUND_GLOBAL);
  }
}

#define SET_SHADOW(why) \
  void __asan_set_shadow_##why(uintptr_t at, uintptr_t count) { sanitizer_mark(at * GRANULE, (at + count) * GRANULE, 0x##why); }
SET_SHADOW(00) SET_SHADOW(f1) SET_SHADOW(f2) SET_SHADOW(f3) SET_SHADOW(f5) SET_SHADOW(f8)

void __asan_alloca_poison(uintptr_t start, uintptr_t size) {
  sanitizer_mark(start - 32, start, BEFORE_ALLOCA);
  sanitizer_allow(start, size, start + ((size + 31) & -32u) + 32, AFTER_ALLOCA);
}

void __asan_allocas_unpoison(uintptr_t top, uintptr_t bottom) {
  if (top) sanitizer_mark(top, bottom, 0);
}

void __asan_init(void) {}
void __asan_version_mismatch_check_v8(void) {}
void __asan_handle_no_return(void) {}
void __asan_unregister_globals(const global *globals, uintptr_t count) {}
void __asan_before_dynamic_init(const char *file) {}
void __asan_after_dynamic_init(void) {}
void __asan_poison_cxx_array_cookie(uintptr_t cookie) {}
uintptr_t __asan_load_cxx_array_cookie(const uintptr_t *cookie) { return *cookie; }

/* libc++'s containers and users' pools tell which of their bytes are in use. Only whole blocks are watched here. */
void __sanitizer_annotate_contiguous_container(const void *start, const void *end, const void *old, const void *new) {}
void __sanitizer_annotate_double_ended_contiguous_container(const void *start, const void *end, const void *old_start,
                                                            const void *old_end, const void *new_start, const void *new_end) {}
void __asan_poison_memory_region(const volatile void *start, size_t size) {}
void __asan_unpoison_memory_region(const volatile void *start, size_t size) {}

/* The heap: a margin on both sides of each block, and the latest freed blocks kept from reuse. */

#define MARGIN 16u
#define QUARANTINE_BLOCKS 64
#define QUARANTINE_BLOCK_BYTES 4096
#define IN_USE 0x600db10cu

typedef struct {
  uintptr_t start, end, size, state;
} header;

void *__real_malloc(size_t size);
void __real_free(void *block);

void *__wrap_aligned_alloc(size_t alignment, size_t size) {
  if (alignment < MARGIN) alignment = MARGIN;
  if (size > INT32_MAX || alignment > PAGE_BYTES) return NULL;
  const uintptr_t total = alignment + ((size + GRANULE - 1) & -GRANULE) + MARGIN;
  const uintptr_t start = (uintptr_t)__real_malloc(total);
  if (!start) return NULL;
  const uintptr_t block = (start + alignment) & -alignment;
  header *const head = (header *)block - 1;
  head->start = start, head->end = start + total, head->size = size, head->state = IN_USE;
  sanitizer_mark(start, block, AROUND_BLOCK);
  sanitizer_allow(block, size, start + total, AROUND_BLOCK);
  return (void *)block;
}

static header *sanitizer_header(void *block) {
  header *const head = (header *)block - 1;
  if (head->state == FREED) sanitizer_report("a block freed twice", 0, 0);
  if (head->state != IN_USE) sanitizer_report("a block freed that malloc or new did not give", 0, 0);
  return head;
}

void __wrap_free(void *block) {
  static header *quarantine[QUARANTINE_BLOCKS];
  static unsigned next;
  if (!block) return;
  header *head = sanitizer_header(block);
  head->state = FREED;
  sanitizer_mark((uintptr_t)block, head->end, FREED);
  if (head->size <= QUARANTINE_BLOCK_BYTES) {
    header **const place = &quarantine[next++ % QUARANTINE_BLOCKS], *const oldest = *place;
    *place = head;
    head = oldest;
  }
  if (!head) return;
  sanitizer_mark(head->start, head->end, 0);
  __real_free((void *)head->start);
}

void *__wrap_malloc(size_t size) { return __wrap_aligned_alloc(MARGIN, size); }

void *__wrap_calloc(size_t count, size_t size) {
  void *const block = size && count > SIZE_MAX / size ? NULL : __wrap_malloc(count * size);
  return block ? memset(block, 0, count * size) : NULL;
}

void *__wrap_realloc(void *old, size_t size) {
  const size_t old_size = old ? sanitizer_header(old)->size : 0;
  void *const block = __wrap_malloc(size);
  if (!block) return NULL;
  memcpy(block, old, old_size < size ? old_size : size);
  __wrap_free(old);
  return block;
}

int __wrap_posix_memalign(void **block, size_t alignment, size_t size) {
  return (*block = __wrap_aligned_alloc(alignment, size)) ? 0 : ENOMEM;
}

/* Undefined behaviour */

#define UNDEFINED(handler, finding) \
  void __ubsan_handle_##handler(void) { sanitizer_report(finding, 0, 0); }
UNDEFINED(add_overflow_minimal_abort, "a signed overflow in an addition")
UNDEFINED(sub_overflow_minimal_abort, "a signed overflow in a subtraction")
UNDEFINED(mul_overflow_minimal_abort, "a signed overflow in a multiplication")
UNDEFINED(negate_overflow_minimal_abort, "a signed overflow in a negation")
UNDEFINED(divrem_overflow_minimal_abort, "a division by zero, or one that overflows")
UNDEFINED(shift_out_of_bounds_minimal_abort, "a shift that is too far, into the sign bit, or of a negative number")
UNDEFINED(out_of_bounds_minimal_abort, "an index outside its array")
UNDEFINED(type_mismatch_minimal_abort, "the use of a null pointer")
UNDEFINED(float_cast_overflow_minimal_abort, "a floating-point number that does not fit its integer")
UNDEFINED(load_invalid_value_minimal_abort, "a bool that is neither true nor false")
UNDEFINED(invalid_builtin_minimal_abort, "a count of the leading or trailing zeros of 0")
UNDEFINED(vla_bound_not_positive_minimal_abort, "an array whose length is not positive")
UNDEFINED(builtin_unreachable_minimal, "that code marked unreachable was reached")
UNDEFINED(missing_return_minimal, "a function that ends without returning a value")
