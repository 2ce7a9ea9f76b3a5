/* wanet.h: all that routing code in C sees of its node. C99, no allocation, no floating point.
 *
 * Define wanet_choose or wanet_route, and any of the hooks. Every node has its own copy of the program's statics.
 * A pointer that a hook is given is good until the hook returns. */
#ifndef WANET_H
#define WANET_H

#include <stdint.h>

#define WANET_ABI_VERSION 1

#define WANET_NO_RELAY (-1)
#define WANET_HOLD (-1)
#define WANET_DROP (-2)
#define WANET_RULED_OUT INT32_MIN
#define WANET_MAX_NEIGHBOURS 1600
#define WANET_BEACON_BYTES 8

/* A number times 65536, rounded, and saturated at the ends of int32_t. Lengths are in zone radii. */
typedef int32_t wanet_fixed;
#define WANET_ONE 65536

/* 10 log10 of a ratio, times 65536. Powers are relative to the transmit power. Up to seven add without overflow. */
typedef int32_t wanet_db;
#define WANET_DB_NONE (-4096 * WANET_ONE) /* a ratio of 0 */

/* What every node is configured with. */
typedef struct {
  wanet_fixed alpha;        /* the path-loss exponent */
  wanet_fixed p_tx;         /* the chance of transmitting in a slot */
  wanet_fixed zone_nodes;   /* the mean number of nodes in a zone */
  wanet_db edge_path_db;    /* path_db at the zone's edge */
  wanet_db interference_db; /* typical at this density and p_tx: NBO's gamma */
  wanet_db noise_db;        /* WANET_DB_NONE without noise */
  wanet_db header_sinr_db;  /* the least at which a beacon is heard */
  uint32_t zone_radius_mm;  /* in thousandths of the layout's unit */
  uint32_t slot_us;
} wanet_network;

typedef struct {
  uint32_t address;
  wanet_fixed dx, dy; /* from the node to the neighbour */
  wanet_fixed distance;
  wanet_db path_db;        /* the mean signal at that distance */
  wanet_db gain_db;        /* the estimate of the fading, |h|^2 */
  wanet_db signal_db;      /* path_db + gain_db */
  wanet_fixed correlation; /* between the estimate and the channel now: 0 to WANET_ONE */
  uint32_t age_slots;      /* of the estimate */
  uint32_t load;           /* the waiting messages that it last advertised */
} wanet_neighbour;

/* The node's table (M_j) at one decision. */
typedef struct {
  const wanet_network *network;
  const wanet_neighbour *neighbours; /* `count` of them, in order of address */
  uint32_t slot;
  int32_t count;    /* 0 to WANET_MAX_NEIGHBOURS */
  wanet_fixed x, y; /* where the node believes it is */
} wanet_view;

/* A message that waits at the node. */
typedef struct {
  uint32_t source, destination;
  wanet_fixed x, y; /* where the destination announced that it was; on a torus, the image nearest to the node */
  int32_t from;     /* the previous hop; -1 at the source */
  uint32_t hops;
  wanet_fixed dx, dy; /* from the node to x, y: exact even where those saturate */
  uint32_t age_slots; /* since it was made */
} wanet_message;

/* What a packet radio measured of a neighbour, from any frame or acknowledgement. */
typedef struct {
  uint32_t slot;
  uint32_t address;
  wanet_fixed rssi_dbm, snr_db;
  uint32_t age_slots; /* the frame's airtime, or more under a CSI fault that is not silent */
  uint32_t is_ack;    /* 0 or 1: it came with the radio's own acknowledgement */
} wanet_reading;

typedef struct {
  uint32_t slot;
  uint32_t address;
  wanet_fixed x, y; /* where the sender says it is */
  wanet_db gain_db;
  uint8_t bytes[WANET_BEACON_BYTES]; /* from the sender's wanet_fill_beacon */
} wanet_beacon;

typedef struct {
  uint32_t slot;
  uint32_t relay_address;
  uint32_t carried_message; /* 0 or 1 */
  uint32_t acknowledged;    /* 0 or 1 */
} wanet_outcome;

#ifdef __wasm__
#define WANET_EXPORT(name) __attribute__((export_name(#name))) name
#define WANET_IMPORT(name) __attribute__((import_module("wanet"), import_name(#name))) name
#else
#define WANET_EXPORT(name) name
#define WANET_IMPORT(name) name
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* You define one of these, or both. */

/* The relay, whatever is waiting: an index into view->neighbours, or WANET_NO_RELAY. */
int32_t WANET_EXPORT(wanet_choose)(const wanet_view *view);
/* Where this message goes: an index into view->neighbours, WANET_HOLD or WANET_DROP. It is final. */
int32_t WANET_EXPORT(wanet_route)(const wanet_view *view, const wanet_message *message);

/* You may define these. */

/* At power-on, and again, with fresh statics, after a restart. */
void WANET_EXPORT(wanet_on_start)(const wanet_network *network, uint32_t address, uint32_t slot);
/* For each overheard beacon. */
void WANET_EXPORT(wanet_on_beacon)(const wanet_beacon *beacon);
/* On a packet radio: for each reading, before any wanet_on_beacon or wanet_on_outcome of the same frame. */
void WANET_EXPORT(wanet_on_reading)(const wanet_reading *reading);
/* For each slot spent listening: the total power received, less the noise. */
void WANET_EXPORT(wanet_on_energy)(wanet_db power_db);
/* For each transmission to a relay. */
void WANET_EXPORT(wanet_on_outcome)(const wanet_outcome *outcome);
/* Before each transmission: WANET_BEACON_BYTES zeroed bytes, for the neighbours' wanet_on_beacon. */
void WANET_EXPORT(wanet_fill_beacon)(uint8_t *bytes);
/* A neighbour's worth, or WANET_RULED_OUT: shown in traces, and weighed by queue-aware forwarding. It must change
 * nothing. */
wanet_fixed WANET_EXPORT(wanet_score)(const wanet_view *view, int32_t index);

/* You may call these. On a real chip, supply those that you use. */

/* The next 32 bits of the node's own seeded stream. */
uint32_t WANET_IMPORT(wanet_random)(void);
/* routing.options.NAME times `scale`, rounded; `fallback` if the scenario has none. True is 1 and false is 0. */
int32_t WANET_IMPORT(wanet_option)(const char *name, int32_t scale, int32_t fallback);
/* A line in the run's log, marked with the node and slot. */
void WANET_IMPORT(wanet_log)(const char *text);
void WANET_IMPORT(wanet_log_value)(const char *label, int32_t value);

#ifdef __wasm__
__attribute__((weak)) int32_t WANET_EXPORT(wanet_abi_version)(void) { return WANET_ABI_VERSION; }
#endif

#ifdef __cplusplus
}
#endif

#endif
