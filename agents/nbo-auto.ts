import { type Agent, rateAt, typicalInterference, type View } from 'wanet/agent';

/** λ from the nearer half of the table, since far neighbours often go unheard: (k − 1)/πr_k² is unbiased. */
export function estimateDensity(view: View, zoneRadius: number): number {
  const rank = Math.ceil(view.count / 2);
  const radius = view.distance.slice(0, view.count).sort()[rank - 1];
  if (rank < 3 || radius === 0) return (view.count + 1) / (Math.PI * zoneRadius ** 2);
  return (rank - 1) / (Math.PI * radius ** 2);
}

/** p as the share of listening slots in which the best-heard neighbour was heard; 0.1 until there is evidence. */
export function estimatePTx(mostBeaconsFromOne: number, listeningSlots: number): number {
  return (mostBeaconsFromOne + 1) / (listeningSlots + 10);
}

/** `nbo` that is told neither the density nor p, and estimates both from what it hears. */
const nboAuto: Agent = {
  name: 'nbo-auto',
  create({ network: { alpha, noisePower, zoneRadius } }) {
    const beaconsFrom = new Map<number, number>();
    let mostBeacons = 0;
    let slotsNotListening = 0;
    let disturbance = 0;
    return {
      onStart(slot) {
        slotsNotListening = slot;
      },
      fillBeacon() {
        slotsNotListening++;
      },
      onBeacon({ address }) {
        const beacons = (beaconsFrom.get(address) ?? 0) + 1;
        beaconsFrom.set(address, beacons);
        mostBeacons = Math.max(mostBeacons, beacons);
      },
      score(view, index) {
        if (index === 0) {
          const pTx = estimatePTx(mostBeacons, view.slot - slotsNotListening);
          disturbance = typicalInterference({ alpha, pTx, density: estimateDensity(view, zoneRadius) }) + noisePower;
        }
        return view.distance[index] * rateAt(view.signal[index] / disturbance);
      },
    };
  },
};

export default nboAuto;
