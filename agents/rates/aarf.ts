import type { RateControl } from 'wanet/agent';

const FIRST_SUCCESSES = 10;
const MOST_SUCCESSES = 50;
const FAILURES = 2;

interface Link {
  /** An index into the radio's rates. */
  step: number;
  /** In a row. */
  successes: number;
  failures: number;
  neededSuccesses: number;
  /** It has just stepped up. */
  isProbing: boolean;
}

/**
 * Adaptive auto rate fallback (Lacage, Manshaei and Turletti). It knows only acknowledgements, so it takes a collision
 * for a bad channel. Each link starts at `radio.rateMbps`.
 */
const aarf: RateControl = {
  name: 'aarf',
  create({ rates, usualMbps }) {
    const links = new Map<number, Link>();
    const step = rates.findIndex(({ mbps }) => mbps === usualMbps);

    function linkTo(address: number): Link {
      if (!links.has(address))
        links.set(address, { step, successes: 0, failures: 0, neededSuccesses: FIRST_SUCCESSES, isProbing: false });
      return links.get(address) as Link;
    }

    function succeed(link: Link): void {
      link.failures = 0;
      link.isProbing = ++link.successes >= link.neededSuccesses && link.step < rates.length - 1;
      if (!link.isProbing) return;
      link.step++;
      link.successes = 0;
    }

    function fail(link: Link): void {
      link.successes = 0;
      if (!link.isProbing && ++link.failures < FAILURES) return;
      link.neededSuccesses = link.isProbing ? Math.min(2 * link.neededSuccesses, MOST_SUCCESSES) : FIRST_SUCCESSES;
      link.step = Math.max(0, link.step - 1);
      link.failures = 0;
      link.isProbing = false;
    }

    return {
      choose: ({ to }) => rates[linkTo(to).step].mbps,
      onAttempt: ({ to, wasAcknowledged }) => (wasAcknowledged ? succeed : fail)(linkTo(to)),
    };
  },
};

export default aarf;
