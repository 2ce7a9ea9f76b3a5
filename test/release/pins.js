/** What is pinned of a run: its fingerprint, and a few figures that show how far a change has moved it. */
export function pinsOf({ fingerprint, adorp, messages: { delivered }, mac, delaySeconds, energy, reported }) {
  if (!mac) return { fingerprint, adorp: adorp.mean, delivered };
  return {
    fingerprint,
    delivered,
    sent: mac.sent,
    meanDelaySeconds: delaySeconds.mean,
    meanMilliwatts: energy.meanMilliwatts,
    reported: Object.fromEntries(Object.entries(reported).map(([name, { sum }]) => [name, sum])),
  };
}
