/* nbo-learned in integers only; ../nbo-learned.ts explains it. It scores the gain t g + (1 - t) e^(-0.5772 v) m, and
 * learns from beacons each link's mean m, the variance v around such means, and the trust t at each age. */
#include "wanet.h"
#include "wanet_db.h"

#define MOST_LINKS 128
#define MEAN_BEACONS 128
#define MOST_PAIRS 1024
#define DOUBT 2
#define SETTLING_BEACONS 3
#define GAP_BINS 64
#define OCTAVE_DB 197283
/* 16 times the link's mean */
#define MOST_GAIN_DB (4 * OCTAVE_DB)
/* e^(-Euler's constant): -2.507 dB */
#define UNSEEN_GAIN_DB (-164287)
/* Sums of squares count in 1/4096, so that MOST_PAIRS of the largest fit. */
#define SQUARE_ONE 4096
/* Mean gaps count in 1/4096 of a slot. */
#define GAP_ONE 4096
#define LONGEST_GAP_SLOTS 500000

typedef struct {
  uint32_t address, heard_slot;
  wanet_db gain_db, mean_db;
  int32_t beacons, mean_gap;
} known_link;

/* Of successive gains a and b, each over its link's mean: the sums of (a - b)^2, and of (a - 1)^2 + (b - 1)^2. */
typedef struct {
  int32_t count, change, spread;
} pairs;

static wanet_db disturbance_db;
static known_link links[MOST_LINKS]; /* by rising address */
static int32_t link_count, gaps, mean_gap;
static pairs pairs_by_gap[GAP_BINS], all_pairs;

static wanet_fixed share(int64_t part, int64_t whole) { return (wanet_fixed)(part * WANET_ONE / whole); }

static wanet_fixed belief_after(int32_t count) { return count * WANET_ONE / (count + DOUBT); }

/* Gaps of 1, 2, 3, 4-5, 6-7, 8-11 slots and so on. */
static uint32_t bin_of(uint32_t slots) {
  uint32_t bin = 0;
  for (; slots >= 4; slots /= 2) bin += 2;
  return bin + slots;
}

static wanet_fixed relative_gain(wanet_db gain_db, wanet_db mean_db) {
  /* 2^(k/8) */
  static const int32_t octave[10] = {65536, 71468, 77936, 84990, 92682, 101070, 110218, 120194, 131072, 142935};
  const wanet_db above_db = gain_db - mean_db < MOST_GAIN_DB ? gain_db - mean_db : MOST_GAIN_DB;
  const int32_t halvings = (MOST_GAIN_DB - above_db + OCTAVE_DB - 1) / OCTAVE_DB;
  if (halvings > 20) return 0;
  const wanet_db rest_db = above_db - MOST_GAIN_DB + halvings * OCTAVE_DB;
  return 16 * wanet_interpolate(octave, wanet_multiply(rest_db, 174164 /* 8 / 3.0103 */)) >> halvings;
}

static int32_t square(wanet_fixed value) { return wanet_multiply(value, value) / (WANET_ONE / SQUARE_ONE); }

static void add_pair(pairs *sums, wanet_fixed a, wanet_fixed b) {
  if (sums->count == MOST_PAIRS) sums->count /= 2, sums->change /= 2, sums->spread /= 2;
  sums->count++;
  sums->change += square(a - b);
  sums->spread += square(a - WANET_ONE) + square(b - WANET_ONE);
}

static wanet_fixed trust_at(uint32_t age_slots) {
  const pairs *sums = &pairs_by_gap[bin_of(age_slots)];
  if (age_slots == 0) return WANET_ONE;
  if (sums->change >= sums->spread) return 0;
  return wanet_multiply(share(sums->spread - sums->change, sums->spread), belief_after(sums->count));
}

/* Where the link is, or belongs. */
static int32_t place_for(uint32_t address) {
  int32_t low = 0, high = link_count;
  while (low < high) {
    const int32_t middle = (low + high) / 2;
    if (links[middle].address < address) low = middle + 1;
    else high = middle;
  }
  return low;
}

static known_link *find_link(uint32_t address) {
  const int32_t place = place_for(address);
  return place < link_count && links[place].address == address ? &links[place] : 0;
}

static void forget_oldest_link(void) {
  int32_t oldest = 0;
  for (int32_t place = 1; place < link_count; place++) {
    if (links[place].heard_slot < links[oldest].heard_slot) oldest = place;
  }
  for (link_count--; oldest < link_count; oldest++) links[oldest] = links[oldest + 1];
}

static void meet(const wanet_beacon *beacon) {
  if (link_count == MOST_LINKS) forget_oldest_link();
  const int32_t place = place_for(beacon->address);
  for (int32_t later = link_count++; later > place; later--) links[later] = links[later - 1];
  links[place] = (known_link){beacon->address, beacon->slot, beacon->gain_db, beacon->gain_db, 1, 0};
}

static void hear(known_link *link, const wanet_beacon *beacon) {
  const uint32_t gap_slots = beacon->slot - link->heard_slot;
  const int32_t gap = GAP_ONE * (int32_t)(gap_slots < LONGEST_GAP_SLOTS ? gap_slots : LONGEST_GAP_SLOTS);
  if (gaps < MOST_PAIRS) gaps++;
  mean_gap += (gap - mean_gap) / gaps;
  link->mean_gap += (gap - link->mean_gap) / link->beacons;
  if (link->beacons < MEAN_BEACONS) link->beacons++;
  const wanet_fixed weight = WANET_ONE / link->beacons;
  link->mean_db = wanet_db_sum(link->mean_db + wanet_to_db(WANET_ONE - weight), beacon->gain_db + wanet_to_db(weight));
  if (link->mean_gap <= mean_gap && link->beacons > SETTLING_BEACONS) {
    const wanet_fixed a = relative_gain(link->gain_db, link->mean_db);
    const wanet_fixed b = relative_gain(beacon->gain_db, link->mean_db);
    add_pair(&pairs_by_gap[bin_of(gap_slots)], a, b);
    add_pair(&all_pairs, a, b);
  }
  link->heard_slot = beacon->slot;
  link->gain_db = beacon->gain_db;
}

void wanet_on_start(const wanet_network *network, uint32_t address, uint32_t slot) {
  (void)address, (void)slot;
  disturbance_db = wanet_db_sum(network->interference_db, network->noise_db);
}

void wanet_on_beacon(const wanet_beacon *beacon) {
  /* A radio that made no estimate reports exactly 0 dB. */
  if (beacon->gain_db == 0 || beacon->gain_db == WANET_DB_NONE) return;
  known_link *link = find_link(beacon->address);
  if (link) hear(link, beacon);
  else meet(beacon);
}

wanet_fixed wanet_score(const wanet_view *view, int32_t index) {
  const wanet_neighbour *neighbour = &view->neighbours[index];
  const known_link *link = find_link(neighbour->address);
  const wanet_fixed trust = trust_at(neighbour->age_slots);
  const wanet_fixed variance =
      share(all_pairs.spread + 2 * DOUBT * SQUARE_ONE, 2 * SQUARE_ONE * (all_pairs.count + DOUBT));
  const wanet_db mean_db = link ? wanet_multiply(link->mean_db, belief_after(link->beacons)) : 0;
  const wanet_db seen_db = wanet_to_db(trust) + neighbour->gain_db;
  const wanet_db unseen_db = wanet_to_db(WANET_ONE - trust) + wanet_multiply(UNSEEN_GAIN_DB, variance) + mean_db;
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
