/* nbo-fixed.c with the gain g, of correlation c, replaced by c^2 g + 0.561459 (1 - c^2). */
#include "wanet.h"
#include "wanet_db.h"

/* e^(-Euler's constant), the geometric mean of a Rayleigh gain: -2.507 dB */
#define UNSEEN_GAIN_DB (-164287)

static wanet_db disturbance_db;

void wanet_on_start(const wanet_network *network, uint32_t address, uint32_t slot) {
  (void)address, (void)slot;
  disturbance_db = wanet_db_sum(network->interference_db, network->noise_db);
}

wanet_fixed wanet_score(const wanet_view *view, int32_t index) {
  const wanet_neighbour *neighbour = &view->neighbours[index];
  const wanet_fixed trust = wanet_multiply(neighbour->correlation, neighbour->correlation);
  const wanet_db seen_db = wanet_to_db(trust) + neighbour->gain_db;
  const wanet_db unseen_db = wanet_to_db(WANET_ONE - trust) + UNSEEN_GAIN_DB;
  const wanet_db signal_db = neighbour->path_db + wanet_db_sum(seen_db, unseen_db);
  return wanet_multiply(neighbour->distance, wanet_rate(signal_db - disturbance_db));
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
