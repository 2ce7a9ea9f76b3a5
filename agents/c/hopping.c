/* A slotted MAC that hops over the channels of 802.15.4, and collects messages at the sink. See docs/tuning.md.
 *
 * Time runs in cycles of 11 slots. The first is for beacons, and each node listens in one of the others, by its address.
 * A node takes the neighbour with the fewest hops as its parent, and sets its slots by that parent's beacons. */
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#include "wanet_stack.h"

/* The cycle has no factor in common with the number of channels, so each of its slots visits them all. */
enum { CYCLE_SLOTS = 11, FIRST_CHANNEL = 11, CHANNEL_STRIDE = 7 };
/* A frame starts in the middle of the listener's window. Clocks that are 80 ppm apart stay within that for 12 s. */
enum { SLOT_US = 10000, SEND_US = 1200, WINDOW_US = 2400, ACK_WAIT_US = 640, SILENCE_US = 12000000 };
enum { CYCLES_A_BEACON = 4, LEAST_SNR_DB = 12, MAX_HOPS = 16, MAX_ATTEMPTS = 8, QUEUE_FRAMES = 16, KNOWN_SENDERS = 64 };
/* The standard's frame control: data with short addresses, the same with a request for an acknowledgement, and that. */
enum { BROADCAST = 0x8841, UNICAST = 0x8861, ACK = 0x0002, PAN = 0xabcd, EVERYONE = 0xffff };
enum { SLOT_BEGINS, WINDOW_ENDS };

typedef struct __attribute__((packed)) {
  uint16_t control;
  uint8_t sequence;
  uint16_t pan, to, from;
} header;

typedef struct __attribute__((packed)) {
  header header;
  uint32_t slot;
  uint8_t hops;
} beacon;

typedef struct {
  header header;
  uint8_t payload[125 - sizeof(header)], length;
} data;

static enum { SCANNING, SLEEPING, LISTENING, BEACONING, SENDING } state;
static uint16_t self, parent;
static uint8_t hops, sequence, attempts, cycles_to_skip;
static uint32_t channels, keeps_time, joins;
/* The slot under way or the next, and when it starts by this node's clock. */
static uint32_t slot;
static uint64_t slot_us, parent_heard_us;
static data queue[QUEUE_FRAMES];
static uint32_t head, tail;
static header last_taken[KNOWN_SENDERS];

static bool is_sink(void) { return wanet_is_sink(self); }
static bool is_beacon_slot(void) { return slot % CYCLE_SLOTS == 0; }
static bool is_slot_of(uint16_t listener) { return slot % CYCLE_SLOTS == 1u + listener % (CYCLE_SLOTS - 1); }

/* Nodes that share a slot differ in their offset, and so in their channel. */
static void hop(uint32_t offset) {
  wanet_tune(&(wanet_tuning){.parts = WANET_CHANNEL, .channel = FIRST_CHANNEL + (CHANNEL_STRIDE * slot + offset) % channels});
}

static void set_listening(bool is_on) {
  wanet_set_radio(WANET_RADIO_RAW | WANET_RADIO_FILTERS | WANET_RADIO_ACKS | (is_on ? WANET_RADIO_ON : 0));
}

static void listen_for(uint32_t window_us) {
  set_listening(true);
  wanet_set_timer(WINDOW_ENDS, window_us);
}

static void scan(void) {
  state = SCANNING;
  hop(wanet_random());
  listen_for(SILENCE_US);
}

static void sleep_until_next_slot(void) {
  const uint64_t now_us = wanet_now_us();
  state = SLEEPING;
  set_listening(false);
  wanet_cancel_timer(WINDOW_ENDS);
  do slot++, slot_us += SLOT_US;
  while (slot_us < now_us || !(is_beacon_slot() || is_slot_of(self) || is_slot_of(parent)));
  wanet_set_timer(SLOT_BEGINS, slot_us - now_us);
}

static void send_in_slot(const void *frame, uint32_t length) {
  if (!wanet_send_raw_at(frame, length, slot_us + SEND_US, NULL)) sleep_until_next_slot();
}

static bool has_turn_to_send(void) {
  if (head == tail || !is_slot_of(parent)) return false;
  if (cycles_to_skip == 0) return true;
  cycles_to_skip--;
  return false;
}

static void begin_slot(void) {
  if (!is_sink() && wanet_now_us() - parent_heard_us > SILENCE_US) {
    printf("parent %u is silent\n", parent);
    scan();
  } else if (is_beacon_slot() && wanet_random() % CYCLES_A_BEACON == 0) {
    state = BEACONING;
    hop(0);
    send_in_slot(&(beacon){{BROADCAST, 0, PAN, EVERYONE, self}, slot, hops}, sizeof(beacon));
  } else if (has_turn_to_send()) {
    data *const first = &queue[head % QUEUE_FRAMES];
    state = SENDING;
    first->header.to = parent;
    hop(parent);
    send_in_slot(first, sizeof(header) + first->length);
  } else if (is_beacon_slot() || is_slot_of(self)) {
    state = LISTENING;
    hop(is_beacon_slot() ? 0 : self);
    listen_for(WINDOW_US);
  } else {
    sleep_until_next_slot();
  }
}

/* A parent's children share its slot, so after a failure each skips a random number of cycles. */
static void end_attempt(bool is_acknowledged) {
  const data *const first = &queue[head % QUEUE_FRAMES];
  if (!is_acknowledged && ++attempts < MAX_ATTEMPTS) {
    cycles_to_skip = wanet_random() % (2u * attempts);
    return;
  }
  if (!is_acknowledged) wanet_drop(first->payload, first->length, WANET_DROP_NO_ACK);
  head++, attempts = 0;
}

static void carry(const uint8_t *payload, uint32_t length) {
  data *const last = &queue[tail % QUEUE_FRAMES];
  if (is_sink()) wanet_deliver(payload, length);
  else if (tail - head == QUEUE_FRAMES || length > sizeof last->payload) wanet_drop(payload, length, WANET_DROP_BUFFER_FULL);
  else {
    *last = (data){.header = {UNICAST, ++sequence, PAN, parent, self}, .length = length};
    memcpy(last->payload, payload, length);
    tail++;
  }
}

/* If an acknowledgement is lost, the frame comes again. */
static void take_data(const header *heard, uint32_t length) {
  header *const last = &last_taken[heard->from % KNOWN_SENDERS];
  if (memcmp(last, heard, sizeof(header)) != 0) carry((const uint8_t *)(heard + 1), length - sizeof(header));
  *last = *heard;
}

static void take_beacon(const beacon *heard, int32_t snr_db) {
  const bool is_new = state == SCANNING || heard->header.from != parent;
  const bool is_better = snr_db >= LEAST_SNR_DB && (state == SCANNING || heard->hops + 1 < hops);
  /* A ring of parents counts its hops up to the limit, and then falls silent. */
  if (is_sink() || heard->hops >= MAX_HOPS || (is_new && !is_better)) return;
  if (state == SCANNING) wanet_report("joins", ++joins);
  parent = heard->header.from, hops = heard->hops + 1;
  parent_heard_us = wanet_now_us();
  if (is_new) printf("parent %u, %u hops from the sink\n", parent, hops);
  if (is_new || keeps_time) {
    wanet_arrival arrival;
    wanet_get_arrival(&arrival);
    slot = heard->slot, slot_us = arrival.start_us - SEND_US;
  }
  state = LISTENING;
}

void wanet_stack_start(void) {
  self = parent = wanet_address();
  sequence = wanet_random();
  channels = wanet_option("isHopping", 1, true) ? 16 : 1;
  keeps_time = wanet_option("keepsTime", 1, true);
  slot_us = wanet_now_us();
  if (is_sink()) sleep_until_next_slot();
  else scan();
}

void wanet_stack_timer(uint32_t id) {
  if (id == SLOT_BEGINS) begin_slot();
  else if (wanet_is_receiving()) listen_for(ACK_WAIT_US);
  else if (state == SCANNING) scan();
  else {
    if (state == SENDING) end_attempt(false);
    sleep_until_next_slot();
  }
}

void wanet_stack_raw_sent(void) {
  if (state == SENDING) listen_for(ACK_WAIT_US);
  else sleep_until_next_slot();
}

void wanet_stack_raw_frame(const wanet_frame *frame) {
  const header *const heard = (const header *)frame->bytes;
  if (frame->length < 3 || state == SLEEPING || state == BEACONING) return;
  if (state == SENDING) end_attempt(heard->control == ACK && heard->sequence == queue[head % QUEUE_FRAMES].header.sequence);
  if (heard->control == UNICAST && frame->length > sizeof(header)) take_data(heard, frame->length);
  if (heard->control == BROADCAST && frame->length == sizeof(beacon)) take_beacon((const beacon *)heard, frame->snr_db);
  if (state != SCANNING) sleep_until_next_slot();
}

void wanet_stack_message(int32_t destination, const uint8_t *bytes, uint32_t length) {
  if (wanet_is_sink(destination)) carry(bytes, length);
  else wanet_drop(bytes, length, WANET_DROP_NO_ROUTE);
}

void wanet_stack_held(void) {
  for (uint32_t at = head; at != tail; at++) wanet_hold(queue[at % QUEUE_FRAMES].payload, queue[at % QUEUE_FRAMES].length);
}
