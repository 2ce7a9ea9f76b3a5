/** What a single run's warnings mean in a study of many seeds. */

import type { Plan } from '../scenario/plan/plan.js';

/** A study's intervals come from the spread between seeds, and hold however slow the fading is. */
function isAboutOneRunsInterval(warning: string): boolean {
  return warning.includes('compare several seeds');
}

/** If the warning holds for this seed and maybe not for the next: its gist, in words that fit any seed. */
function gistIfDrawn(warning: string, { site }: Pick<Plan, 'site'>): string | undefined {
  if (site.format === 'poisson' && /^the network (falls into|starts in) /.test(warning))
    return 'the network is in several parts';
  return warning.endsWith('its scope holds no node') ? "a fault's scope holds no node" : undefined;
}

/** The plan's warnings, for a study of many seeds. */
export function studyWarningsOf(plan: Plan): string[] {
  return plan.warnings
    .filter((warning) => !isAboutOneRunsInterval(warning))
    .map((warning) => (gistIfDrawn(warning, plan) ? `on seed ${plan.scenario.seed}, ${warning}` : warning));
}

/** The gists of those that another seed's plan may lack. */
export function drawnDoubtsOf(plan: Plan): string[] {
  return [...new Set(plan.warnings.flatMap((warning) => gistIfDrawn(warning, plan) ?? []))];
}
