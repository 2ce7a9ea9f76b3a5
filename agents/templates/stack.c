/* A stack to start from: every node repeats each new message once, after a random delay.
 * wanet_stack.h lists the hooks and calls; a `main` that waits may stand beside the hooks. */
#include <string.h>

#include "wanet_stack.h"

#define REMEMBERED 64
#define WAITING 8
#define WINDOW_FRAMES 16

typedef struct {
  uint32_t id;
  int32_t destination;
} header;

static uint32_t seen[REMEMBERED], seen_count;
/* By timer id. */
static struct {
  uint8_t bytes[WANET_MAX_FRAME_BYTES];
  uint32_t length;
} waiting[WAITING];

static int is_new(uint32_t id) {
  for (int at = 0; at < REMEMBERED; at++) {
    if (seen[at] == id) return 0;
  }
  seen[seen_count++ % REMEMBERED] = id;
  return 1;
}

static void send_later(header head, const uint8_t *payload, uint32_t length) {
  uint32_t id = 0;
  while (id < WAITING && waiting[id].length > 0) id++;
  if (id == WAITING || sizeof head + length > sizeof waiting[id].bytes) {
    wanet_drop(payload, length, WANET_DROP_BUFFER_FULL);
    return;
  }
  memcpy(waiting[id].bytes, &head, sizeof head);
  memcpy(waiting[id].bytes + sizeof head, payload, length);
  waiting[id].length = sizeof head + length;
  wanet_set_timer(id, wanet_random() % (WINDOW_FRAMES * wanet_airtime_us(waiting[id].length)));
}

void wanet_stack_message(int32_t destination, const uint8_t *bytes, uint32_t length) {
  const header head = {wanet_random(), destination};
  if (is_new(head.id)) send_later(head, bytes, length);
}

void wanet_stack_frame(const wanet_frame *frame) {
  header head;
  if (frame->length < sizeof head) return;
  memcpy(&head, frame->bytes, sizeof head);
  if (!is_new(head.id)) return;
  const int32_t here = wanet_address();
  const int ends_here = head.destination == here || (wanet_is_sink(head.destination) && wanet_is_sink(here));
  if (ends_here || head.destination == WANET_EVERYONE) wanet_deliver(frame->bytes + sizeof head, frame->length - sizeof head);
  if (!ends_here && wanet_relays()) send_later(head, frame->bytes + sizeof head, frame->length - sizeof head);
}

void wanet_stack_timer(uint32_t id) {
  wanet_send(WANET_EVERYONE, waiting[id].bytes, waiting[id].length);
  waiting[id].length = 0;
}
