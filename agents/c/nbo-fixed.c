/* Narrow-knowledge bound-optimal (Richter and Bergel), in integers only: r log2(1 + S/(gamma + noise)). */
#include "wanet.h"
#include "wanet_db.h"

static wanet_db disturbance_db;

void wanet_on_start(const wanet_network *network, uint32_t address, uint32_t slot) {
  (void)address, (void)slot;
  disturbance_db = wanet_db_sum(network->interference_db, network->noise_db);
}

wanet_fixed wanet_score(const wanet_view *view, int32_t index) {
  const wanet_neighbour *neighbour = &view->neighbours[index];
  return wanet_multiply(neighbour->distance, wanet_rate(neighbour->signal_db - disturbance_db));
}

int32_t wanet_choose(const wanet_view *view) {
  int32_t relay = WANET_NO_RELAY;
  wanet_fixed best = -1;
  for (int32_t index = 0; index < view->count; index++) {
    const wanet_fixed score = wanet_score(view, index);
    if (score > best) {
      best = score;
      relay = index;
    }
  }
  return relay;
}
