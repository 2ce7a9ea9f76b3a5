/* A source keeps its messages until they are acknowledged. Planted: nothing stops the queue from running over. */
#include "wanet_stack.h"

#define QUEUE_MESSAGES 4
#define MESSAGE_BYTES 32

static uint8_t queue[QUEUE_MESSAGES][MESSAGE_BYTES];
static uint32_t head, tail;

static void send_first(void) { wanet_send(wanet_sink(), queue[head % QUEUE_MESSAGES], MESSAGE_BYTES); }

void wanet_stack_message(int32_t destination, const uint8_t *bytes, uint32_t length) {
  (void)destination;
  if (wanet_option("isMended", 1, 0) && tail - head == QUEUE_MESSAGES) {
    wanet_drop(bytes, length, WANET_DROP_BUFFER_FULL);
    return;
  }
  wanet_assert(tail - head < QUEUE_MESSAGES, "the queue has room");
  for (uint32_t at = 0; at < MESSAGE_BYTES; at++) queue[tail % QUEUE_MESSAGES][at] = bytes[at];
  if (tail++ == head) send_first();
}

void wanet_stack_sent(int32_t to, int32_t status, uint32_t attempts) {
  (void)to, (void)attempts;
  if (status == WANET_SUCCEEDED) head++;
  if (head != tail) send_first();
}

void wanet_stack_frame(const wanet_frame *frame) { wanet_deliver(frame->bytes, frame->length); }
