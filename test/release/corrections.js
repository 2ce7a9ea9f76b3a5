/**
 * The only results that may differ from those of release 0.1.0: the ones that it got wrong. The fixtures never change.
 * A key is a scenario of fixtures/scenarios, or `run`, `sweep`, `probe` or `ladder`; the failing test prints the new
 * value. Every row has its counterpart in docs/upgrading.md, which says whose scenarios are affected. A row reads
 *
 *   'far-field': { fingerprint: '0123456789abcdef', reason: 'What was wrong, in one sentence' },
 */
export const CORRECTIONS = {
  'csi-quantize': { fingerprint: 'ec07f09b2fd6101d', reason: 'It rounded the gain, where a radio rounds the power' },
  'idle-share': { fingerprint: '4f8bd711049aa79d', reason: 'Agents were told a p that the air did not have' },
  'position-error': {
    fingerprint: 'ab5a987c78692045',
    reason: 'A wrong position changed the signal, and messages carried the true home',
  },
  waypoint: {
    fingerprint: '5aa2ef9b8ed2fd46',
    reason: 'Messages chased where their destination started, and a neighbour that left the zone stayed in M_j',
  },
};
