/* agents/flood.ts in C: the same frames at the same times, and so the same fingerprint.
 *
 * Each node repeats a new message once. The weaker it heard the message, the sooner it does so, so far nodes go first
 * and the near ones, having heard enough copies, keep quiet. */
#include <assert.h>
#include <stdbool.h>
#include <string.h>

#include "wanet_stack.h"

#define DATA 0x30
#define ALL ((uint16_t)WANET_EVERYONE)
#define REMEMBERED_MESSAGES 256
#define WAITING_FRAMES 16
/* From this margin above the least SNR on, a node waits longest. */
#define FULL_MARGIN_DB 20

typedef struct {
  uint8_t kind, hops_left;
  uint16_t source, destination, sequence;
} header;

typedef struct {
  header head;
  uint8_t payload[WANET_MAX_FRAME_BYTES - sizeof(header)];
  uint32_t length; /* with the header */
} packet;

/* By timer id: a frame that goes out when its timer fires, unless enough copies of it are heard first. */
static struct {
  packet frame;
  int32_t sends_left, copies_left;
} waiting[WAITING_FRAMES];

static uint32_t seen[REMEMBERED_MESSAGES], seen_count;
static int32_t hop_limit, suppress_after, window_frames, retries, least_snr_db;
static uint16_t address, sequence;
static bool is_sink, relays;

static uint32_t key_of(const header *head) { return (uint32_t)head->source << 16 | head->sequence; }

/* False if it is remembered already. */
static bool remember(uint32_t key) {
  for (uint32_t age = 1; age <= seen_count && age <= REMEMBERED_MESSAGES; age++) {
    if (seen[(seen_count - age) % REMEMBERED_MESSAGES] == key) return false;
  }
  seen[seen_count++ % REMEMBERED_MESSAGES] = key;
  return true;
}

static uint64_t window_us(const packet *frame) { return (uint64_t)window_frames * wanet_airtime_us(frame->length); }

/* Up to one window for the SNR, and up to one by chance. */
static uint64_t relay_delay_us(const packet *frame, int32_t snr_db) {
  const int32_t margin_db = snr_db - least_snr_db;
  const uint64_t window = window_us(frame);
  const uint64_t share = margin_db < 0 ? 0 : margin_db > FULL_MARGIN_DB ? FULL_MARGIN_DB : margin_db;
  return window * share / FULL_MARGIN_DB + wanet_random() % window;
}

/* Longer than any neighbour waits. */
static uint64_t retry_delay_us(const packet *frame) {
  const uint64_t window = window_us(frame);
  return 3 * window + wanet_random() % window;
}

/* False if too many frames are waiting. */
static bool send_later(const packet *frame, int32_t sends, int32_t copies, uint64_t delay_us) {
  for (uint32_t id = 0; id < WAITING_FRAMES; id++) {
    if (waiting[id].sends_left > 0) continue;
    waiting[id].frame = *frame;
    waiting[id].sends_left = sends;
    waiting[id].copies_left = copies;
    wanet_set_timer(id, delay_us);
    return true;
  }
  return false;
}

static void count_copy(uint32_t key) {
  for (uint32_t id = 0; id < WAITING_FRAMES; id++) {
    if (waiting[id].sends_left == 0 || key_of(&waiting[id].frame.head) != key) continue;
    if (--waiting[id].copies_left > 0) return;
    waiting[id].sends_left = 0;
    wanet_cancel_timer(id);
    return;
  }
}

void wanet_stack_start(void) {
  wanet_radio radio;
  wanet_describe_radio(&radio);
  least_snr_db = (radio.least_snr_millidb + 1000500) / 1000 - 1000; /* rounded; C's division would go toward 0 */
  hop_limit = wanet_option("hopLimit", 1, 32);
  suppress_after = wanet_option("suppressAfter", 1, 3);
  window_frames = wanet_option("windowFrames", 1, 8);
  retries = wanet_option("retries", 1, 2);
  assert(hop_limit >= 1 && hop_limit <= 255 && suppress_after >= 2 && window_frames >= 1 && retries >= 0);
  address = (uint16_t)wanet_address();
  is_sink = wanet_is_sink(address);
  relays = wanet_relays();
  /* Others still remember the numbers that this node used before a crash. */
  sequence = (uint16_t)wanet_random();
}

/* A neighbour's repeat is the only acknowledgement. Without one, the source tries again. */
void wanet_stack_message(int32_t destination, const uint8_t *bytes, uint32_t length) {
  packet frame;
  assert(length <= sizeof frame.payload);
  frame.head = (header){DATA, (uint8_t)(hop_limit - 1), address, (uint16_t)destination, ++sequence};
  frame.length = sizeof(header) + length;
  memcpy(frame.payload, bytes, length);
  remember(key_of(&frame.head));
  wanet_send(WANET_EVERYONE, &frame, frame.length);
  if (retries > 0 && hop_limit > 1) send_later(&frame, retries, 1, retry_delay_us(&frame));
}

void wanet_stack_frame(const wanet_frame *heard) {
  packet frame;
  if (heard->length < sizeof(header) || heard->bytes[0] != DATA) return;
  memcpy(&frame, heard->bytes, heard->length);
  frame.length = heard->length;
  if (!remember(key_of(&frame.head))) {
    count_copy(key_of(&frame.head));
    return;
  }
  const uint16_t to = frame.head.destination;
  const bool ends_here = to == address || (is_sink && wanet_is_sink(to));
  if (ends_here || (to == ALL && frame.head.source != address)) wanet_deliver(frame.payload, frame.length - sizeof(header));
  if (ends_here || !relays) return;
  if (frame.head.hops_left-- == 0) wanet_drop(heard->bytes, heard->length, WANET_DROP_HOP_LIMIT);
  else if (!send_later(&frame, 1, suppress_after - 1, relay_delay_us(&frame, heard->snr_db))) {
    wanet_drop(&frame, frame.length, WANET_DROP_BUFFER_FULL);
  }
}

void wanet_stack_timer(uint32_t id) {
  const packet *const frame = &waiting[id].frame;
  if (wanet_is_expired(frame, frame->length)) {
    wanet_drop(frame, frame->length, WANET_DROP_EXPIRED);
    waiting[id].sends_left = 0;
    return;
  }
  wanet_send(WANET_EVERYONE, frame, frame->length);
  if (--waiting[id].sends_left > 0) wanet_set_timer(id, retry_delay_us(frame));
}

void wanet_stack_held(void) {
  for (uint32_t id = 0; id < WAITING_FRAMES; id++) {
    if (waiting[id].sends_left > 0) wanet_hold(&waiting[id].frame, waiting[id].frame.length);
  }
}
