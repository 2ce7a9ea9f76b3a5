import { Packr } from 'msgpackr';
import type { AppendToLog } from '../../files/output/write-whole.js';
import { NO_WRAP } from '../../math/plane.js';
import type { Plan } from '../../scenario/plan/plan.js';
import {
  TRACE_FORMAT,
  TRACE_VERSION,
  type TraceEnd,
  type TraceFilter,
  type TraceHeader,
  type TraceRecord,
} from './records.js';

const IDEAL_ORDER = ['generated', 'decision', 'transmission', 'relayed', 'delivered', 'dropped'];
const ORDER_IN_SLOT = [...IDEAL_ORDER, 'reception', 'custody', 'log', 'state', 'frame'];

/** Without msgpackr's own extensions, so that any language's msgpack library reads the file. */
const plainMsgpack = new Packr({ useRecords: false });

/** Writes records as they come, so a run that is killed leaves a trace that reads up to the cut. */
export class TraceWriter {
  /** It goes out with the first records, by when the scenario's last default is settled. */
  private header: TraceHeader | undefined;

  constructor(
    private readonly appendToFile: AppendToLog,
    filter: TraceFilter,
    { scenario, network, assumed, site }: Plan,
  ) {
    this.header = {
      type: 'header',
      format: TRACE_FORMAT,
      version: TRACE_VERSION,
      scenario,
      network,
      assumedNetwork: assumed.network,
      filter,
      ids: site.ids,
      x: [...site.x],
      y: [...site.y],
      period: site.period === NO_WRAP ? null : site.period,
    };
  }

  /** Takes all shards' records for some whole slots, and puts them in an order that does not depend on the shards. */
  append(records: TraceRecord[]): void {
    const rank = (record: TraceRecord): number =>
      ORDER_IN_SLOT.indexOf(record.type === 'message' ? record.event : record.type);
    this.write(records.sort((a, b) => a.slot - b.slot || rank(a) - rank(b) || a.node - b.node));
  }

  /** Without an end, the trace reads as cut off. */
  close(end?: Omit<TraceEnd, 'type'>): void {
    this.write(end ? [{ type: 'end', ...end }] : []);
  }

  private write(records: object[]): void {
    // Through JSON, since msgpack has no `undefined`.
    const values = this.header ? [JSON.parse(JSON.stringify(this.header)), ...records] : records;
    this.header = undefined;
    this.appendToFile(Buffer.concat(values.map((value) => plainMsgpack.pack(value))));
  }
}
