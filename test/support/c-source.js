/** C with this body for wanet_choose, and `before` above it. */
export function cAgent(body, before = '') {
  return `#include "wanet.h"\n${before}\nint32_t wanet_choose(const wanet_view *view) { (void)view; ${body} }\n`;
}

/** Uses every hook and service, and folds all that it is shown into statics that steer its choices. */
export const EVERY_HOOK_C = `
#include "wanet.h"
static uint32_t hash = 2166136261u, decisions;
static void mix(const void *data, uint32_t length) {
  for (const uint8_t *byte = data; length--; byte++) hash = (hash ^ *byte) * 16777619u;
}
void wanet_on_start(const wanet_network *network, uint32_t address, uint32_t slot) {
  const int32_t words[] = {(int32_t)address, (int32_t)slot, wanet_option("salt", 100, 7)};
  mix(network, sizeof *network);
  mix(words, sizeof words);
}
void wanet_on_beacon(const wanet_beacon *beacon) { mix(beacon, sizeof *beacon); }
void wanet_on_energy(wanet_db power_db) { mix(&power_db, sizeof power_db); }
void wanet_on_outcome(const wanet_outcome *outcome) { mix(outcome, sizeof *outcome); }
void wanet_fill_beacon(uint8_t *bytes) {
  for (int place = 0; place < WANET_BEACON_BYTES; place++) bytes[place] += (uint8_t)(hash >> 3 * place);
}
int32_t wanet_choose(const wanet_view *view) {
  const uint32_t words[] = {view->slot, (uint32_t)view->x, (uint32_t)view->y, wanet_random()};
  mix(words, sizeof words);
  mix(view->network, sizeof *view->network);
  mix(view->neighbours, (uint32_t)view->count * sizeof *view->neighbours);
  if (++decisions == 2) wanet_log_value("hash", (int32_t)hash);
  return (int32_t)((hash >> 8) % (uint32_t)(view->count + 1)) - 1;
}
`;
