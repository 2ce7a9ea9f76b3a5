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

#include "Print.h"
#include "wanet_stack.h"

typedef uint8_t byte;
typedef bool boolean;

#define PROGMEM

/* As in Print.h. main keeps its lines, or the setup and loop that are inlined into it would lose theirs. */
#ifdef __clang__
#pragma clang attribute push(__attribute__((nodebug)), apply_to = hasType(functionType))
#endif

/* Never inlined, so that a call stack names them. */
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
  for (const uint64_t end_us = wanet_now_us() + us; wanet_now_us() < end_us;) wanet_spin_until(end_us);
}

/* From the node's own stream, which the scenario seeds, until randomSeed gets a seed other than 0. From then on it is
 * Park and Miller's generator, as on AVR: x = 16807 x mod (2^31 - 1). */
inline uint32_t &wanet_seeded_state() {
  static uint32_t state;
  return state;
}
inline uint32_t wanet_draw() {
  uint32_t &state = wanet_seeded_state();
  return state ? state = static_cast<uint32_t>(16807ull * state % INT32_MAX) : wanet_random();
}
inline long random(long bound) { return bound > 0 ? static_cast<long>(wanet_draw() % static_cast<uint32_t>(bound)) : 0; }
inline long random(long least, long bound) { return least + random(bound - least); }
inline void randomSeed(unsigned long seed) {
  const uint32_t state = static_cast<uint32_t>(seed) % INT32_MAX;
  if (seed != 0) wanet_seeded_state() = state ? state : 1;
}

template <class A, class B> auto min(A a, B b) -> decltype(a + b) { return b < a ? b : a; }
template <class A, class B> auto max(A a, B b) -> decltype(a + b) { return a < b ? b : a; }
template <class T, class L, class H> T constrain(T value, L low, H high) { return min(max(value, low), high); }

/* Templates, so that a sketch's own function of the same name wins. Only the base 10 has a sign, as on AVR. */
template <class = void> char *ultoa(unsigned long value, char *text, int base) {
  char *end = text + 1;
  for (unsigned long rest = value / base; rest > 0; rest /= base) end++;
  for (*end = 0; end > text; value /= base) *--end = "0123456789abcdefghijklmnopqrstuvwxyz"[value % base];
  return text;
}
template <class = void> char *ltoa(long value, char *text, int base) {
  const bool has_sign = value < 0 && base == 10;
  *text = '-';
  return ultoa(has_sign ? 0ul - value : value, text + has_sign, base) - has_sign;
}
template <class = void> char *utoa(unsigned value, char *text, int base) { return ultoa(value, text, base); }
template <class = void> char *itoa(int value, char *text, int base) {
  return base == 10 ? ltoa(value, text, base) : utoa(value, text, base);
}

/* What can be read from. The calls that read several bytes wait up to the timeout for each. */
class Stream : public Print {
 public:
  virtual int available() = 0;
  virtual int read() = 0;
  virtual int peek() = 0;

  void setTimeout(unsigned long ms) { timeout_ms = ms; }
  size_t readBytes(void *bytes, size_t most) { return readUntil(-1, bytes, most); }
  /* The terminator is taken, and not stored. */
  size_t readBytesUntil(char terminator, void *bytes, size_t most) { return readUntil(uint8_t(terminator), bytes, most); }
  /* Both skip what comes before a number, and give 0 if none comes. */
  long parseInt() { return static_cast<long>(parseNumber(false)); }
  float parseFloat() { return static_cast<float>(parseNumber(true)); }

 private:
  unsigned long timeout_ms = 1000;

  int awaitByte() {
    for (const uint32_t start_ms = millis(); peek() < 0 && millis() - start_ms < timeout_ms;) yield();
    return peek();
  }

  size_t readUntil(int terminator, void *bytes, size_t most) {
    size_t count = 0;
    for (int next; count < most && awaitByte() >= 0 && (next = read()) != terminator;)
      static_cast<uint8_t *>(bytes)[count++] = static_cast<uint8_t>(next);
    return count;
  }

  double parseNumber(bool may_have_point) {
    int next;
    const auto is_digit = [&] { return next >= '0' && next <= '9'; };
    while ((next = awaitByte()) >= 0 && !is_digit() && next != '-' && !(may_have_point && next == '.')) read();
    const bool is_negative = next == '-';
    if (is_negative) read(), next = awaitByte();
    double value = 0, divisor = 1;
    for (bool is_fraction = false; is_digit() || (next == '.' && may_have_point && !is_fraction); read(), next = awaitByte()) {
      if (next == '.') is_fraction = true;
      else value = 10 * value + (next - '0'), divisor *= is_fraction ? 10 : 1;
    }
    return (is_negative ? -value : value) / divisor;
  }
};

/* The node's serial line; see docs/serial.md. */
class SerialPort : public Stream {
 public:
  void begin(unsigned long) {}
  int available() override { return static_cast<int>(wanet_serial_available()); }
  int read() override { return wanet_serial_read(); }
  int peek() override { return wanet_serial_peek(); }
  explicit operator bool() const { return true; }

  using Print::write;
  size_t write(uint8_t value) override { return write(&value, 1); }
  size_t write(const uint8_t *bytes, size_t length) override {
    fflush(stdout);
    wanet_serial_write(bytes, static_cast<uint32_t>(length));
    return length;
  }
  /* Or write(0) could mean a null pointer. */
  size_t write(int value) { return write(static_cast<uint8_t>(value)); }
  size_t write(unsigned value) { return write(static_cast<uint8_t>(value)); }
  size_t write(long value) { return write(static_cast<uint8_t>(value)); }
  size_t write(unsigned long value) { return write(static_cast<uint8_t>(value)); }
  /* Output takes no time, so the buffer is always empty. */
  int availableForWrite() override { return 63; }
};

#ifdef __clang__
#pragma clang attribute pop
#endif

/* One for all files, so that they share its timeout. */
__attribute__((weak)) SerialPort Serial;

void setup();
void loop();
/* If it is defined, it runs after each pass of loop while input waits. */
__attribute__((weak)) void serialEvent();

#ifndef WANET_OWN_MAIN
/* A pass of loop in which no time has passed is a step of a spin. */
__attribute__((weak)) int main() {
  setup();
  for (;;) {
    const uint64_t start_us = wanet_now_us();
    loop();
    if (serialEvent && Serial.available()) serialEvent();
    if (wanet_now_us() == start_us) wanet_yield();
  }
}
#endif

#endif
