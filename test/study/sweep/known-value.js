/** Layouts whose ADORP is known without the emulator: `nn` with ideal knowledge, under Rayleigh fading. */

const [ALPHA, P_TX, AREA] = [4, 0.2, 10];

/** Points on a sunflower spiral, so that no node has two nearest neighbours. */
function nodesOf(count) {
  return Array.from({ length: count }, (_, index) => {
    const [radius, angle] = [0.6 * Math.sqrt(index + 0.5), 2.4 * index];
    return { id: `n${index}`, x: radius * Math.cos(angle), y: radius * Math.sin(angle) };
  });
}

export function knownScenario({ nodes, slots, fading = { model: 'iid' }, snrDb = 10 }) {
  return {
    slots,
    warmupSlots: 0,
    topology: { nodes: nodesOf(nodes), area: AREA },
    channel: { alpha: ALPHA, snrDb, fading },
    mac: { pTx: P_TX },
    knowledge: { mode: 'ideal' },
    routing: { agent: 'nn', zoneRadius: 100 },
    traffic: { model: 'none' },
  };
}

/**
 * Σ p(1−p) r E log₂(1 + SINR) / area, where E ln(1 + SINR) = ∫ P(SINR > t) dt / (1 + t) and
 * P(SINR > t) = exp(−t σ² r^α) Π (1 − p + p / (1 + t (r/d)^α)), over the other nodes at distance d from the relay.
 */
export function knownAdorp({ topology: { nodes }, channel: { snrDb } }) {
  const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
  const step = 0.05;
  let total = 0;
  for (const sender of nodes) {
    const [relay, ...others] = nodes
      .filter((node) => node !== sender)
      .sort((a, b) => distance(sender, a) - distance(sender, b));
    const r = distance(sender, relay);
    for (let logT = -25; logT < 25; logT += step) {
      const t = Math.exp(logT);
      let exceeds = Math.exp(-t * 10 ** (-snrDb / 10) * r ** ALPHA);
      for (const other of others) exceeds *= 1 - P_TX + P_TX / (1 + t * (r / distance(other, relay)) ** ALPHA);
      total += (r * exceeds * t * step) / (1 + t) / Math.LN2;
    }
  }
  return (P_TX * (1 - P_TX) * total) / AREA;
}

export function covers({ ci95: [low, high] }, value) {
  return low <= value && value <= high;
}
