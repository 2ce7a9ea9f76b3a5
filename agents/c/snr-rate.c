/* The rate control `snr` in C: the rate with the best goodput at the last SNR read from the neighbour. */
#include <math.h>

#include "wanet_rate.h"

#define HOPELESS_MBPS 1e-9

int32_t wanet_rate_choose(int32_t to, uint32_t payload_bytes, uint32_t attempt, double snr_db, double age_us,
                          double correlation) {
  if (age_us < 0) return wanet_rate_usual_mbps();
  int32_t best = wanet_rate_mbps(0), mbps;
  double most = HOPELESS_MBPS, snr = pow(10, snr_db / 10);
  for (uint32_t index = 0; (mbps = wanet_rate_mbps(index)) > 0; index++) {
    double goodput = wanet_rate_goodput(mbps, payload_bytes, snr, 0);
    if (goodput > most) best = mbps, most = goodput;
  }
  return best;
}
