/* A mesh that collects messages at one sink, written as firmware often is: one main loop that blocks.
 *
 * The sink starts a round of beacons every so often, and a node's parent is the neighbour with the fewest hops in the
 * newest round. A node without a parent asks for beacons, and keeps its messages meanwhile. */
#include <stdio.h>
#include <string.h>

#include "mac.h"
#include "wanet_stack.h"

#define ROUND_US 20000000
#define ASK_US 1000000
#define JITTER_US 100000
#define LEAST_SNR_DB 3
#define HOP_LIMIT 32
#define NO_ROUTE 255
#define QUEUE_MESSAGES 32

enum { BEACON = 0x3d, ASK, DATA };

typedef struct __attribute__((packed)) {
  uint8_t type, hops;
  uint32_t round;
} beacon;

typedef struct {
  uint8_t length;
  struct {
    uint8_t type, hops, payload[MAC_MAX_BYTES - 2];
  } frame;
} message;

static bool is_sink;
static uint16_t parent;
static beacon route = {BEACON, NO_ROUTE, 0};
/* The most hops that it takes in this round. A longer way may lead back through it, until its asking has been heard. */
static uint8_t most_hops;
/* Of the next beacon, or without a route of the next request for one. */
static uint32_t announce_us;
/* Interrupts add at the tail, and main takes from the head. */
static message queue[QUEUE_MESSAGES];
static volatile uint32_t head, tail;

static void announce_soon(void) { announce_us = time_us() + board_random() % JITTER_US; }

static void carry(const uint8_t *payload, uint32_t length, uint8_t hops) {
  message *const last = &queue[tail % QUEUE_MESSAGES];
  if (is_sink) wanet_deliver(payload, length);
  else if (hops >= HOP_LIMIT) wanet_drop(payload, length, WANET_DROP_HOP_LIMIT);
  else if (tail - head == QUEUE_MESSAGES || length > sizeof last->frame.payload) {
    wanet_drop(payload, length, WANET_DROP_BUFFER_FULL);
  } else {
    *last = (message){(uint8_t)(2 + length), {DATA, hops + 1, {0}}};
    memcpy(last->frame.payload, payload, length);
    tail++;
  }
}

static void consider(uint16_t from, beacon heard) {
  const bool is_shorter = heard.hops + 1 < route.hops && heard.hops + 1 <= most_hops;
  const bool is_better = heard.round > route.round || (heard.round == route.round && is_shorter);
  if (is_sink || !is_better || heard.hops >= HOP_LIMIT) return;
  if (from != parent || route.hops == NO_ROUTE) printf("parent %u, %d hops from the sink\n", from, heard.hops + 1);
  parent = from;
  route = (beacon){BEACON, heard.hops + 1, heard.round};
  most_hops = route.hops;
  wanet_report("hops", route.hops);
  announce_soon();
}

void mac_received(uint16_t from, const uint8_t *bytes, uint8_t length, int snr_db) {
  if (length >= 2 && bytes[0] == DATA) carry(bytes + 2, length - 2u, bytes[1]);
  if (length == sizeof(beacon) && bytes[0] == BEACON && snr_db >= LEAST_SNR_DB) consider(from, *(const beacon *)bytes);
  if (length != 1 || bytes[0] != ASK || route.hops == NO_ROUTE) return;
  if (!is_sink && from == parent) route.hops = NO_ROUTE;
  announce_soon();
}

void wanet_stack_message(int32_t destination, const uint8_t *bytes, uint32_t length) {
  if (wanet_is_sink(destination)) carry(bytes, length, 0);
  else wanet_drop(bytes, length, WANET_DROP_NO_ROUTE);
}

void wanet_stack_held(void) {
  for (uint32_t at = head; at != tail; at++) wanet_hold(&queue[at % QUEUE_MESSAGES], 1u + queue[at % QUEUE_MESSAGES].length);
}

static uint32_t count_boot(void) {
  uint32_t boots;
  wanet_flash_read(0, &boots, sizeof boots);
  boots++;
  wanet_flash_write(0, &boots, sizeof boots);
  wanet_report("boots", boots);
  return boots;
}

static void announce(void) {
  announce_us = time_us() + (route.hops == NO_ROUTE ? ASK_US : is_sink ? ROUND_US : 2 * ROUND_US);
  if (is_sink) route.round++;
  if (route.hops == NO_ROUTE && most_hops < HOP_LIMIT) most_hops++;
  if (route.hops == NO_ROUTE) mac_send(MAC_EVERYONE, &(uint8_t){ASK}, 1);
  else if (is_sink || wanet_relays()) mac_send(MAC_EVERYONE, &route, sizeof route);
}

static void forward(void) {
  const message *const first = &queue[head % QUEUE_MESSAGES];
  if (mac_send(parent, &first->frame, first->length)) {
    head++;
    return;
  }
  printf("parent %u is silent\n", parent);
  route.hops = NO_ROUTE;
  announce_soon();
}

int main(void) {
  const uint32_t boots = count_boot();
  is_sink = wanet_address() == wanet_sink();
  /* Rounds go on rising when the sink reboots. */
  if (is_sink) route = (beacon){BEACON, 0, boots << 20};
  mac_init((uint16_t)wanet_address(), wanet_option("chipAcknowledges", 1, 0));
  announce_soon();
  for (;;) {
    if (time_has_come(announce_us)) announce();
    else if (head != tail && route.hops != NO_ROUTE) forward();
    else sleep_until(announce_us);
  }
}
