import type { Metric } from '../../study/pool/measures.js';
import { PROGRESS_UNIT } from '../theme.js';

export interface MetricTitle {
  name: string;
  unit: string;
  meaning: string;
}

export const METRIC_TITLES: Record<Metric, MetricTitle> = {
  adorp: { name: 'ADORP', unit: PROGRESS_UNIT, meaning: 'Rate times hop length, per slot and unit area.' },
  eer: {
    name: 'eeR',
    unit: PROGRESS_UNIT,
    meaning: 'Delivered bits times end-to-end distance, per slot and unit area.',
  },
  deliveryRatio: { name: 'Delivered', unit: '%', meaning: 'Of all the messages made.' },
  meanDelaySlots: { name: 'Mean delay', unit: 'slots', meaning: 'Of the delivered messages.' },
  meanHops: { name: 'Mean path', unit: 'hops', meaning: 'Of the delivered messages.' },
  coverage: {
    name: 'Zone known',
    unit: '%',
    meaning: 'The share of its true neighbours that a deciding node knows of.',
  },
  meanAgeSlots: { name: 'Knowledge age', unit: 'slots', meaning: 'At decisions, by the nodes’ own timestamps.' },
  gainErrorDb: { name: 'Gain error', unit: 'dB, RMS', meaning: 'Believed gains against true ones, at decisions.' },
  positionError: {
    name: 'Position error',
    unit: 'm, RMS',
    meaning: 'Believed positions against true ones, at decisions.',
  },
};

/** By the end of a key's name. */
const UNITS: [RegExp, string][] = [
  [/Dbm$/, 'dBm'],
  [/Db$/, 'dB'],
  [/Hz$/, 'Hz'],
  [/[sS]econds$/, 's'],
  [/([sS]lots?|\.from|\.until)$/, 'slots'],
  [/Nodes$/, 'nodes'],
  [/([rR]adius|Distance|\.x|\.y)$/, 'm'],
  [/\.speed$/, 'm/s'],
  [/\.(variance|area)$/, 'm²'],
  [/\.density$/, 'nodes per m²'],
  [/\.pTx$/, 'chance to transmit in a slot'],
  [/\.alpha$/, 'path-loss exponent'],
  [/\.buffer(Limit)?$/, 'messages'],
];

export function titleOfKey(key: string): string {
  const unit = UNITS.find(([ending]) => ending.test(key))?.[1];
  return unit ? `${key} (${unit})` : key;
}
