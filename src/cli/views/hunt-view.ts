import { stringify } from 'yaml';
import { counted, grouped } from '../../files/output/counts.js';
import { describeBounds, describeValue } from '../../measure/metrics/expectations.js';
import type { HuntResult, SmallestFind } from '../../study/hunt/result.js';
import { columns } from '../print.js';

export function huntView(result: HuntResult): string {
  return result.smallest ? findView(result, result.smallest) : searchView(result);
}

function findView({ tried }: HuntResult, find: SmallestFind): string {
  const { sentence, withoutFaults, broken, otherSeeds, faults, shrinkRuns, error } = find;
  const before = withoutFaults
    .filter(({ metric }) => broken.some((one) => one.metric === metric))
    .map((one) => `${one.metric} is ${describeValue(one)}`);
  const isRare = otherSeeds.tried > 0 && otherSeeds.failed === 0;
  return [
    `Found in run ${grouped(tried)}, and shrunk in ${counted(shrinkRuns, 'more run')}.\n`,
    sentence,
    ...(error?.split('\n').slice(1) ?? []),
    before.length > 0 && `Without the ${faults.length > 1 ? 'faults' : 'fault'}, ${before.join(', and ')}.`,
    otherSeeds.tried > 0
      ? `It fails on ${otherSeeds.failed} of ${counted(otherSeeds.tried, 'other seed')} too.`
      : 'No other seed was tried.',
    isRare && 'So it needs rare timing or this layout, or else a bound lies within the reach of chance.',
    '\nfaults:',
    ...faults.map((fault) => `  - ${stringify(fault, { collectionStyle: 'flow', lineWidth: 0 }).trim()}`),
  ]
    .filter(Boolean)
    .join('\n');
}

function searchView({ tried, found, seeds, drawn, unchanged, nearest }: HuntResult): string {
  if (found) return `Found in run ${grouped(tried)}, and not yet shrunk.`;
  if (tried === 0) return 'No fault was tried.';
  const faults = Object.entries(drawn).map(([type, count]) => `${grouped(count)} ${type}`);
  const rows = nearest.map((one) => [one.metric, describeBounds(one), describeValue(one)]);
  return [
    `Nothing found in ${counted(tried, 'run')} on ${counted(Math.min(tried, seeds.length), 'seed')}. Other faults, or more runs, may still break it.`,
    `The faults drawn: ${faults.join(', ')}.`,
    unchanged > 0 && `In ${grouped(unchanged)} of the runs, they changed nothing on the air.`,
    rows.length > 0 && `\n${columns([['Expected', 'Bounds', 'Worst value'], ...rows])}`,
  ]
    .filter(Boolean)
    .join('\n');
}
