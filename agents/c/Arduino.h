/* Arduino.h: enough of the Arduino style for a sketch to run on wanet_stack.h. It has no pins and no String.
 *
 * Define setup and loop. Firmware with a main of its own defines WANET_OWN_MAIN. */
#if defined(__cplusplus) && !defined(WANET_ARDUINO_H)
#define WANET_ARDUINO_H

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "wanet_stack.h"

typedef uint8_t byte;
typedef bool boolean;

#define F(text) (text)
#define PROGMEM

enum { BIN = 2, OCT = 8, DEC = 10, HEX = 16 };

/* Never inlined, so that a call stack shows the sketch's own line. */
#define WANET_FRAME __attribute__((noinline)) inline

/* Both wrap at 32 bits, as on a chip. */
WANET_FRAME uint32_t millis() { return static_cast<uint32_t>(wanet_now_us() / 1000); }
WANET_FRAME uint32_t micros() { return static_cast<uint32_t>(wanet_now_us()); }
WANET_FRAME void yield() { wanet_yield(); }
inline void noInterrupts() { wanet_mask_hooks(1); }
inline void interrupts() { wanet_mask_hooks(0); }

/* Hooks run meanwhile. */
WANET_FRAME void delay(uint32_t ms) {
  const uint64_t end_us = wanet_now_us() + 1000ull * ms;
  do wanet_wait_until(end_us);
  while (wanet_now_us() < end_us);
}

/* It spins, so a hook may call it too. */
WANET_FRAME void delayMicroseconds(uint32_t us) {
  for (const uint64_t end_us = wanet_now_us() + us; wanet_now_us() < end_us;) wanet_yield();
}

/* From the node's own stream, which the scenario seeds: randomSeed does nothing. */
inline long random(long bound) { return bound > 0 ? static_cast<long>(wanet_random() % static_cast<uint32_t>(bound)) : 0; }
inline long random(long least, long bound) { return least + random(bound - least); }
inline void randomSeed(unsigned long) {}

template <class A, class B> auto min(A a, B b) -> decltype(a + b) { return b < a ? b : a; }
template <class A, class B> auto max(A a, B b) -> decltype(a + b) { return a < b ? b : a; }
template <class T, class L, class H> T constrain(T value, L low, H high) { return min(max(value, low), high); }

/* Each line goes to the node's log. Nothing ever comes in. */
class SerialPort {
 public:
  void begin(unsigned long) {}
  void flush() {}
  int available() { return 0; }
  int read() { return -1; }
  explicit operator bool() const { return true; }

  size_t write(uint8_t value) { return write(&value, 1); }
  size_t write(const uint8_t *bytes, size_t length) { return fwrite(bytes, 1, length, stdout); }
  size_t print(const char *text) { return fwrite(text, 1, strlen(text), stdout); }
  size_t print(char letter) { return write(static_cast<uint8_t>(letter)); }
  size_t print(double value, int decimals = 2) { return printf("%.*f", decimals, value); }
  size_t print(int value, int base = DEC) { return print(static_cast<long>(value), base); }
  size_t print(unsigned value, int base = DEC) { return digits(value, base); }
  size_t print(unsigned long value, int base = DEC) { return digits(value, base); }
  size_t print(unsigned long long value, int base = DEC) { return digits(value, base); }
  size_t print(long value, int base = DEC) { return base == DEC ? printf("%ld", value) : digits(uint32_t(value), base); }
  size_t print(long long value, int base = DEC) { return base == DEC ? printf("%lld", value) : digits(value, base); }

  size_t println() { return print('\n'); }
  template <class... Arguments> size_t println(Arguments... arguments) {
    const size_t length = print(arguments...);
    return length + println();
  }

  __attribute__((format(printf, 2, 3))) size_t printf(const char *format, ...) {
    va_list list;
    va_start(list, format);
    const int length = vprintf(format, list);
    va_end(list);
    return length < 0 ? 0 : length;
  }

 private:
  size_t digits(unsigned long long value, unsigned base) {
    if (base < BIN || base > HEX) base = DEC;
    const size_t before = value >= base ? digits(value / base, base) : 0;
    return before + print("0123456789ABCDEF"[value % base]);
  }
};

static SerialPort Serial __attribute__((unused));

void setup();
void loop();

#ifndef WANET_OWN_MAIN
/* A pass of loop in which no time has passed is a step of a spin. */
__attribute__((weak)) int main() {
  setup();
  for (;;) {
    const uint64_t start_us = wanet_now_us();
    loop();
    if (wanet_now_us() == start_us) wanet_yield();
  }
}
#endif

#endif
