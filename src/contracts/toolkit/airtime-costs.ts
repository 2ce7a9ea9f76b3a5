import { fromDecibels } from '../../math/radio.js';
import type { RateFacts } from '../stack/rate-control.js';
import type { StackSetting } from '../stack/stack.js';
import { bestRate } from './goodput.js';
import { slipAmong } from './numeric-options.js';

type Setting = Pick<StackSetting, 'options' | 'radio'>;

/** The test frame of 802.11s has 8,192 bits. */
const TEST_BYTES = 1024;
/** A link's SNR follows about this many of its last readings. */
const MEAN_READINGS = 8;

/**
 * Link costs for `routing.options.linkCost: airtime`, after 802.11s: the time O + B/r that a test frame takes, with all
 * overhead, at the rate r that suits the link. The unit is that time at the fastest rate.
 */
export class AirtimeCosts {
  private readonly links = new Map<number, { snrDb: number; readings: number; cost?: number }>();

  private constructor(
    private readonly rates: readonly RateFacts[],
    private readonly marginDb: number,
  ) {}

  /** For a stack's `check`. `usual` names the cost that the stack has without the option. */
  static check({ options, radio }: Setting, usual: string): string | undefined {
    const { linkCost = usual } = options;
    if (linkCost !== usual && linkCost !== 'airtime')
      return `its option linkCost must be ${usual} or airtime, not ${JSON.stringify(linkCost)}`;
    if (linkCost === 'airtime' && !radio.rates)
      return `linkCost: airtime needs a choice of rates, and the ${radio.model} radio has none`;
    return Object.keys(options).flatMap((name) => slipAmong(name, ['linkCost']) ?? [])[0];
  }

  /** Undefined unless the options ask for it. A link is judged as if it were weaker by the margin. */
  static ifChosen({ options, radio }: Setting, marginDb: number): AirtimeCosts | undefined {
    return options.linkCost === 'airtime' && radio.rates ? new AirtimeCosts(radio.rates, marginDb) : undefined;
  }

  note(neighbour: number, snrDb: number | undefined): void {
    if (snrDb === undefined) return;
    const last = this.links.get(neighbour) ?? { snrDb, readings: 0 };
    const readings = Math.min(MEAN_READINGS, last.readings + 1);
    this.links.set(neighbour, { snrDb: last.snrDb + (snrDb - last.snrDb) / readings, readings });
  }

  /** Of one attempt. A neighbour that has not been heard has the slowest rate's. */
  of(neighbour: number): number {
    const link = this.links.get(neighbour) ?? { snrDb: Number.NEGATIVE_INFINITY, cost: undefined };
    link.cost ??= this.costAt(link.snrDb - this.marginDb);
    return link.cost;
  }

  private costAt(snrDb: number): number {
    const { rates } = this;
    const { mbps } = bestRate(rates, TEST_BYTES, fromDecibels(snrDb));
    const rate = rates.find((other) => other.mbps === mbps) as RateFacts;
    return rates[rates.length - 1].cleanGoodputMbps(TEST_BYTES) / rate.cleanGoodputMbps(TEST_BYTES);
  }
}
