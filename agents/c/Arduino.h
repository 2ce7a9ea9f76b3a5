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

/* Each line goes to the node's log. Nothing ever comes in. */
class SerialPort : public Stream {
 public:
  void begin(unsigned long) {}
  int available() override { return 0; }
  int read() override { return -1; }
  int peek() override { return -1; }
  explicit operator bool() const { return true; }

  using Print::write;
  size_t write(uint8_t value) override { return write(&value, 1); }
  size_t write(const uint8_t *bytes, size_t length) override { return fwrite(bytes, 1, length, stdout); }
  /* Or write(0) could mean a null pointer. */
  size_t write(int value) { return write(static_cast<uint8_t>(value)); }
  size_t write(unsigned value) { return write(static_cast<uint8_t>(value)); }
  size_t write(long value) { return write(static_cast<uint8_t>(value)); }
  size_t write(unsigned long value) { return write(static_cast<uint8_t>(value)); }
  /* Output takes no time, so the buffer is always empty. */
  int availableForWrite() override { return 63; }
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
