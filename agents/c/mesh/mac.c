#include "mac.h"

#include <string.h>

#define PAN_ID 0xabcd
#define ATTEMPTS 5
#define BACKOFF_US 320
#define ACK_WAIT_US 864
#define REMEMBERED_SENDERS 16

enum { TYPE_MASK = 0x07, TYPE_DATA = 0x01, TYPE_ACK = 0x02, WANTS_ACK = 0x20, ONE_PAN = 0x40, SHORT_ADDRESSES = 0x88 };

static uint16_t own_address;
static bool acknowledges;
static uint8_t sequence;
static volatile bool is_acknowledged;

void mac_init(uint16_t address, bool chip_acknowledges) {
  own_address = address;
  acknowledges = !chip_acknowledges;
  sequence = (uint8_t)board_random();
  radio_init(chip_acknowledges);
}

static bool finds_channel_clear(void) {
  for (int exponent = 3; exponent <= 7; exponent++) {
    const uint32_t due_us = time_us() + BACKOFF_US * (1 + board_random() % (1u << exponent));
    while (!time_has_come(due_us)) sleep_until(due_us);
    if (radio_is_clear()) return true;
  }
  return false;
}

static bool gets_ack(void) {
  const uint32_t due_us = time_us() + ACK_WAIT_US;
  is_acknowledged = false;
  while (!is_acknowledged && !time_has_come(due_us)) sleep_until(due_us);
  return is_acknowledged;
}

bool mac_send(uint16_t to, const void *bytes, uint8_t length) {
  const uint8_t control = TYPE_DATA | ONE_PAN | (to == MAC_EVERYONE ? 0 : WANTS_ACK);
  uint8_t frame[RADIO_MAX_BYTES] = {control,   SHORT_ADDRESSES, ++sequence,         PAN_ID & 0xff,   PAN_ID >> 8,
                                    to & 0xff, to >> 8,         own_address & 0xff, own_address >> 8};
  if (length > MAC_MAX_BYTES) return false;
  memcpy(frame + MAC_HEADER_BYTES, bytes, length);
  for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
    if (!finds_channel_clear()) continue;
    radio_transmit(frame, MAC_HEADER_BYTES + length);
    if (to == MAC_EVERYONE || gets_ack()) return true;
  }
  return false;
}

/* A frame comes again when its acknowledgement was lost. */
static bool is_repeat(uint16_t from, uint8_t number) {
  static uint32_t marks[REMEMBERED_SENDERS];
  const uint32_t mark = 1u << 24 | (uint32_t)from << 8 | number, last = marks[from % REMEMBERED_SENDERS];
  marks[from % REMEMBERED_SENDERS] = mark;
  return mark == last;
}

void radio_received(const uint8_t *bytes, uint8_t length, int snr_db) {
  if (length == 3 && bytes[0] == TYPE_ACK && bytes[2] == sequence) is_acknowledged = true;
  if (length < MAC_HEADER_BYTES || (bytes[0] & TYPE_MASK) != TYPE_DATA || bytes[1] != SHORT_ADDRESSES) return;
  const uint16_t to = bytes[5] | bytes[6] << 8, from = bytes[7] | bytes[8] << 8;
  if (to == own_address) {
    if (acknowledges) radio_start((const uint8_t[]){TYPE_ACK, 0, bytes[2]}, 3);
    if (is_repeat(from, bytes[2])) return;
  }
  mac_received(from, bytes + MAC_HEADER_BYTES, length - MAC_HEADER_BYTES, snr_db);
}
