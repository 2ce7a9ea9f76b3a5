/* A slotted MAC's day: every 70 ms it waits 2,120 us into a slot, now and then sends and waits for the frame to leave,
 * and otherwise listens for 2,200 us. STYLE says how it waits. */
#include "wanet_stack.h"

enum { SLEEPS, SPINS_UNTIL, SPINS_ON_CLOCK, POLLS_RADIO };

static volatile int has_left;

void wanet_stack_raw_sent(void) { has_left = 1; }
void wanet_stack_raw_frame(const wanet_frame *frame) {}

static void wait_until(uint64_t end_us, int style) {
  while (wanet_now_us() < end_us) {
    if (style == SLEEPS) wanet_wait_until(end_us);
    if (style == SPINS_UNTIL) wanet_spin_until(end_us);
    if (style == POLLS_RADIO && wanet_is_receiving()) break;
  }
}

int main(void) {
  static const uint8_t frame[50];
  wanet_set_radio(WANET_RADIO_ON | WANET_RADIO_RAW);
  for (uint64_t slot_us = 0;; slot_us += 70000) {
    wait_until(slot_us, SLEEPS);
    wait_until(slot_us + 2120, STYLE == POLLS_RADIO ? SPINS_ON_CLOCK : STYLE);
    if (wanet_random() % 25 > 0) wait_until(slot_us + 4320, STYLE);
    else if (has_left = 0, wanet_send_raw(frame, sizeof frame)) {
      while (!has_left) {
        if (STYLE == SLEEPS) wanet_wait_until(WANET_FOREVER);
      }
    }
  }
}
