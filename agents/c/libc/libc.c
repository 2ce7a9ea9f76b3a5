/* The part of the C library that is the same with every compiler, and that the sanitizer sees into. The WASI sysroot
 * has the rest. All of it is weak, so that firmware's own wins. */
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#define WEAK __attribute__((weak))

typedef unsigned char byte;
typedef uint32_t __attribute__((may_alias, aligned(1))) word;

WEAK void *memcpy(void *to, const void *from, size_t length) {
  byte *target = to;
  const byte *source = from;
  for (; length >= 4; length -= 4, target += 4, source += 4) *(word *)target = *(const word *)source;
  while (length--) *target++ = *source++;
  return to;
}

WEAK void *memmove(void *to, const void *from, size_t length) {
  byte *target = to;
  const byte *source = from;
  if (target < source) {
    while (length--) *target++ = *source++;
  } else {
    while (length--) target[length] = source[length];
  }
  return to;
}

WEAK void *memset(void *to, int value, size_t length) {
  byte *target = to;
  for (; length >= 4; length -= 4, target += 4) *(word *)target = (byte)value * 0x01010101u;
  while (length--) *target++ = (byte)value;
  return to;
}

WEAK int memcmp(const void *a, const void *b, size_t length) {
  for (const byte *left = a, *right = b; length--; left++, right++) {
    if (*left != *right) return *left - *right;
  }
  return 0;
}

WEAK void *memchr(const void *bytes, int value, size_t length) {
  for (const byte *at = bytes; length--; at++) {
    if (*at == (byte)value) return (void *)at;
  }
  return NULL;
}

WEAK size_t strnlen(const char *text, size_t most) {
  size_t length = 0;
  while (length < most && text[length]) length++;
  return length;
}

WEAK size_t strlen(const char *text) { return strnlen(text, SIZE_MAX); }

WEAK int strncmp(const char *a, const char *b, size_t most) {
  for (; most--; a++, b++) {
    if (*a != *b || !*a) return (byte)*a - (byte)*b;
  }
  return 0;
}

WEAK int strcmp(const char *a, const char *b) { return strncmp(a, b, SIZE_MAX); }

WEAK char *strcpy(char *to, const char *from) { return memcpy(to, from, strlen(from) + 1); }

WEAK char *strncpy(char *to, const char *from, size_t length) {
  return memcpy(memset(to, 0, length), from, strnlen(from, length));
}

WEAK char *strncat(char *to, const char *from, size_t most) {
  char *end = to + strlen(to);
  const size_t length = strnlen(from, most);
  memcpy(end, from, length);
  end[length] = 0;
  return to;
}

WEAK char *strcat(char *to, const char *from) { return strncat(to, from, SIZE_MAX); }

WEAK char *strchr(const char *text, int value) { return memchr(text, value, strlen(text) + 1); }

WEAK char *strrchr(const char *text, int value) {
  for (size_t place = strlen(text) + 1; place--;) {
    if (text[place] == (char)value) return (char *)text + place;
  }
  return NULL;
}

WEAK char *strstr(const char *text, const char *part) {
  const size_t length = strlen(part);
  do {
    if (strncmp(text, part, length) == 0) return (char *)text;
  } while (*text++);
  return NULL;
}

/* Shell's sort: in place, with no recursion. */
WEAK void qsort(void *items, size_t count, size_t size, int (*compare)(const void *, const void *)) {
  size_t gap = 1;
  while (gap < count / 3) gap = 3 * gap + 1;
  for (; gap > 0; gap /= 3) {
    for (size_t next = gap; next < count; next++) {
      for (size_t place = next; place >= gap; place -= gap) {
        byte *later = (byte *)items + place * size, *earlier = later - gap * size;
        if (compare(earlier, later) <= 0) break;
        for (size_t at = 0; at < size; at++) {
          const byte kept = earlier[at];
          earlier[at] = later[at];
          later[at] = kept;
        }
      }
    }
  }
}

/* The optimiser calls this 128-bit product for some 64-bit sums and overflow checks. */
WEAK unsigned __int128 __multi3(unsigned __int128 a, unsigned __int128 b) {
  const uint64_t x = (uint64_t)a, y = (uint64_t)b;
  const uint64_t x0 = (uint32_t)x, x1 = x >> 32, y0 = (uint32_t)y, y1 = y >> 32;
  const volatile uint64_t middle = x1 * y0 + (x0 * y0 >> 32); /* volatile, or it becomes a call to itself */
  const uint64_t carry = (middle >> 32) + ((x0 * y1 + (uint32_t)middle) >> 32);
  const uint64_t high = x1 * y1 + carry + (uint64_t)(a >> 64) * y + x * (uint64_t)(b >> 64);
  return (unsigned __int128)high << 64 | x * y;
}

#ifdef __wasi__
#include <time.h>

/* The sysroot has none. A chip runs one program, so its processor time is the time since power-on. */
WEAK clock_t clock(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * CLOCKS_PER_SEC + now.tv_nsec / (1000000000 / CLOCKS_PER_SEC);
}

#define PAGE_BYTES 65536u

extern byte __heap_base;

/* malloc's source of memory. The host's pages follow the module's own, so the heap steps over them as it grows. */
WEAK void *sbrk(intptr_t increment) {
  static uintptr_t top;
  if (!top) top = ((uintptr_t)&__heap_base + PAGE_BYTES - 1) & -PAGE_BYTES;
  if (increment == 0) return (void *)top;
  const uintptr_t pages = ((uintptr_t)increment + PAGE_BYTES - 1) / PAGE_BYTES;
  const uintptr_t first = increment < 0 ? SIZE_MAX : __builtin_wasm_memory_grow(0, pages);
  if (first == SIZE_MAX) return (void *)-1;
  top = (first + pages) * PAGE_BYTES;
  return (void *)(first * PAGE_BYTES);
}
#endif
