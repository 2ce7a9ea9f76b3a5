#include "radio.h"

#include "wanet_stack.h"

static volatile bool is_sending;

void radio_init(bool chip_acknowledges) {
  wanet_set_radio(WANET_RADIO_ON | WANET_RADIO_RAW | WANET_RADIO_FILTERS | (chip_acknowledges ? WANET_RADIO_ACKS : 0));
}

bool radio_is_clear(void) { return !is_sending && !wanet_is_receiving() && !wanet_is_channel_busy(); }

bool radio_start(const uint8_t *bytes, uint8_t length) {
  if (!wanet_send_raw(bytes, length)) return false;
  return is_sending = true;
}

void radio_transmit(const uint8_t *bytes, uint8_t length) {
  while (!radio_start(bytes, length)) wanet_yield();
  while (is_sending) wanet_wait_until(WANET_FOREVER);
}

uint32_t time_us(void) { return (uint32_t)wanet_now_us(); }

void sleep_until(uint32_t due_us) {
  const uint64_t now_us = wanet_now_us();
  const int32_t left_us = (int32_t)(due_us - (uint32_t)now_us);
  if (left_us > 0) wanet_wait_until(now_us + (uint32_t)left_us);
}

uint32_t board_random(void) { return wanet_random(); }

void wanet_stack_raw_sent(void) { is_sending = false; }

void wanet_stack_raw_frame(const wanet_frame *frame) {
  radio_received(frame->bytes, (uint8_t)frame->length, frame->snr_db);
}
