/* Greedy geographic routing (Finn): the neighbour nearest to the destination, if it is nearer than this node. */
#include "wanet.h"

static int64_t squared(int64_t dx, int64_t dy) { return dx * dx + dy * dy; }

int32_t wanet_route(const wanet_view *view, const wanet_message *message) {
  int32_t relay = WANET_HOLD;
  int64_t least = squared(message->dx, message->dy);
  for (int32_t index = 0; index < view->count; index++) {
    const wanet_neighbour *neighbour = &view->neighbours[index];
    if (neighbour->address == message->destination) return index;
    const int64_t left = squared(message->dx - neighbour->dx, message->dy - neighbour->dy);
    if (left < least) relay = index, least = left;
  }
  return relay;
}
