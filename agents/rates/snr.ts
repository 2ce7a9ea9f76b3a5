import { bestRate, fromDecibels, type RateControl } from 'wanet/agent';

/**
 * The rate with the best goodput at the last SNR read from the neighbour, however old. It assumes that the link is the
 * same both ways, and that no other frame is on the air.
 */
const snr: RateControl = {
  name: 'snr',
  create: ({ rates, usualMbps }) => ({
    choose: ({ payloadBytes, reading }) =>
      reading ? bestRate(rates, payloadBytes, fromDecibels(reading.snrDb)).mbps : usualMbps,
  }),
};

export default snr;
