import type { RunResult } from '../../measure/result.js';
import { quoteForShell } from '../print.js';

/** Saturated sources are the paper's setting. On a user's own site, their backlog looks like a broken network. */
export function saturationNote({ scenario, messages }: RunResult, file: string, settings: string[] = []): string {
  const isBacklogged = scenario.traffic.model === 'saturated' && messages.inNetwork > 0;
  if (!isBacklogged || scenario.topology.poisson) return '';
  const kept = settings.filter((setting) => !/^traffic(?:\.model)?=/.test(setting));
  const flags = [...kept, 'traffic.model=poisson'].map((setting) => `--set ${quoteForShell(setting)}`);
  return [
    '\n\nThe sources are saturated: they make messages as fast as they can, to measure capacity, so most wait in queues.',
    `For light traffic: wanet run ${quoteForShell(file)} ${flags.join(' ')}`,
  ].join('\n');
}
