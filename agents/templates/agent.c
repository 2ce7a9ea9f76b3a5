/* A routing agent for wanet. wanet.h describes all that it can see and do. */
#include "wanet.h"
#include "wanet_db.h"

/* Every node has its own statics. */
static wanet_db margin_db;

void wanet_on_start(const wanet_network *network, uint32_t address, uint32_t slot) {
  (void)network, (void)address, (void)slot;
  margin_db = wanet_option("marginDb", WANET_ONE, 6 * WANET_ONE); /* routing.options.marginDb */
}

/* The farthest neighbour whose signal clears the interference and noise by the margin; failing that, the strongest. */
int32_t wanet_choose(const wanet_view *view) {
  const wanet_neighbour *table = view->neighbours;
  const wanet_db least_db = wanet_db_sum(view->network->interference_db, view->network->noise_db) + margin_db;
  int32_t farthest = WANET_NO_RELAY, strongest = WANET_NO_RELAY;
  for (int32_t index = 0; index < view->count; index++) {
    if (strongest == WANET_NO_RELAY || table[index].signal_db > table[strongest].signal_db) strongest = index;
    if (table[index].signal_db < least_db) continue;
    if (farthest == WANET_NO_RELAY || table[index].distance > table[farthest].distance) farthest = index;
  }
  return farthest != WANET_NO_RELAY ? farthest : strongest;
}
