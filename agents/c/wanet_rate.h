/* wanet_rate.h: a rate control, which picks the rate of each attempt at a unicast. C99 or C++; see docs/wifi.md.
 *
 * Define wanet_rate_choose, and the other two hooks if you need them. Every node has its own statics and heap, which a
 * reboot resets. printf goes to the node's log. Rates are in Mb/s. */
#ifndef WANET_RATE_H
#define WANET_RATE_H

#include <stdint.h>

#define WANET_RATE_ABI_VERSION 1

#define WANET_RATE_HOOK(name) __attribute__((export_name(#name))) name
#define WANET_RATE_CALL(name) __attribute__((import_module("wanet"), import_name(#name))) name

#ifdef __cplusplus
extern "C" {
#endif

/* `attempt` is 1 for a frame's first. The last three are the latest reading of the neighbour: its SNR, its age, and its
 * correlation with the channel now. For a neighbour that has not been heard, age_us is negative. */
int32_t WANET_RATE_HOOK(wanet_rate_choose)(int32_t to, uint32_t payload_bytes, uint32_t attempt, double snr_db,
                                           double age_us, double correlation);
/* How an attempt at a rate that it chose has ended. */
void WANET_RATE_HOOK(wanet_rate_attempted)(int32_t to, int32_t mbps, int32_t was_acknowledged);
/* Each new measurement, from a frame or an acknowledgement. */
void WANET_RATE_HOOK(wanet_rate_reading)(int32_t from, double snr_db);

/* The radio's rates, from the slowest at 0. It is 0 past the fastest. */
int32_t WANET_RATE_CALL(wanet_rate_mbps)(uint32_t index);
/* radio.rateMbps of the scenario. */
int32_t WANET_RATE_CALL(wanet_rate_usual_mbps)(void);
int32_t WANET_RATE_CALL(wanet_rate_address)(void);
/* By the node's own clock. */
double WANET_RATE_CALL(wanet_rate_now_us)(void);
/* A seeded stream of its own, uniform in (0, 1). */
double WANET_RATE_CALL(wanet_rate_random)(void);
uint32_t WANET_RATE_CALL(wanet_rate_airtime_us)(int32_t mbps, uint32_t payload_bytes);
/* The chance that a lone frame arrives at this steady SNR. */
double WANET_RATE_CALL(wanet_rate_arrival_chance)(int32_t mbps, uint32_t payload_bytes, double snr_db);
/* That chance times the goodput of a clean link, when the SNR is |sqrt(known) + w|^2 and w is complex Gaussian of the
 * unknown power. Both are ratios. */
double WANET_RATE_CALL(wanet_rate_goodput)(int32_t mbps, uint32_t payload_bytes, double known_snr, double unknown_snr);

__attribute__((weak)) int32_t WANET_RATE_HOOK(wanet_rate_abi_version)(void) { return WANET_RATE_ABI_VERSION; }

#ifdef __cplusplus
}
#endif

#endif
