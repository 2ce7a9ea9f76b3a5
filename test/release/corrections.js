/**
 * The only results that may differ from those of release 0.1.0: the ones that it got wrong. The fixtures never change.
 * A key is a scenario of fixtures/scenarios, or `run`, `sweep`, `probe` or `ladder`; the failing test prints the new
 * value. Every row has its counterpart in docs/upgrading.md, which says whose scenarios are affected. A row reads
 *
 *   'far-field': { fingerprint: '0123456789abcdef', reason: 'What was wrong, in one sentence' },
 */
export const CORRECTIONS = {};
