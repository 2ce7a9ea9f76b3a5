import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { Unpackr } from 'msgpackr';
import { InputError, messageOf } from '../errors.js';
import { PACKET_RECORD_TYPES } from './packet-records.js';
import { TRACE_FORMAT, TRACE_VERSION, type TraceEnd, type TraceHeader, type TraceRecord } from './records.js';

export const TRACE_FILE_NAME = 'trace.msgpack';

const CHUNK_BYTES = 1 << 20;
/** The header of the largest layout is well below this. */
const MAX_RECORD_BYTES = 64 << 20;
const RECORD_TYPES = ['decision', 'transmission', 'message', ...PACKET_RECORD_TYPES];

export interface Trace {
  readonly file: string;
  readonly header: TraceHeader;
  /** Reads the file from its start, in bounded memory. */
  records(): Generator<TraceRecord>;
  /** Once `records` has run out: the end record or, for a trace that was cut off, a sentence that says where. */
  end?: TraceEnd;
  cutOff?: string;
}

/** Opens a trace file, or the trace in a run's folder. */
export function readTrace(path: string): Trace {
  const file = statSync(path, { throwIfNoEntry: false })?.isDirectory() ? join(path, TRACE_FILE_NAME) : path;
  const [header] = valuesIn(file) as Iterable<TraceHeader | undefined>;
  if (header?.format !== TRACE_FORMAT) throw new InputError(`${file}: not a wanet trace, or cut off within its header`);
  if (header.version !== TRACE_VERSION) {
    throw new InputError(`${file}: a trace of version ${header.version}; this wanet reads version ${TRACE_VERSION}`);
  }
  const trace: Trace = {
    file,
    header,
    *records() {
      let lastSlot: number | undefined;
      for (const value of valuesIn(file) as Iterable<TraceHeader | TraceRecord | TraceEnd | null>) {
        if (value?.type === 'header') continue;
        if (value?.type === 'end') trace.end = value;
        if (!value || value.type === 'end' || !RECORD_TYPES.includes(value.type)) break;
        lastSlot = value.slot;
        yield value;
      }
      const where = lastSlot === undefined ? 'before its first record' : `in or after slot ${lastSlot}`;
      if (!trace.end) trace.cutOff = `${file}: the trace is cut off ${where}; it was read up to the cut`;
    },
  };
  return trace;
}

/** The file's msgpack values, up to its end or the first that cannot be read. */
function* valuesIn(file: string): Generator<unknown> {
  const unpackr = new Unpackr({ useRecords: false, mapsAsObjects: true });
  const descriptor = attempt(file, () => openSync(file, 'r'));
  try {
    let rest = Buffer.alloc(0);
    while (rest.length < MAX_RECORD_BYTES) {
      const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
      const length = attempt(file, () => readSync(descriptor, chunk));
      if (length === 0) return;
      const bytes = Buffer.concat([rest, chunk.subarray(0, length)]);
      const values: unknown[] = [];
      let used = 0;
      try {
        unpackr.unpackMultiple(bytes, (value, _start, end = 0) => {
          values.push(value);
          used = end;
        });
      } catch {
        // The last value runs on into the next chunk.
      }
      yield* values;
      rest = bytes.subarray(used);
    }
  } finally {
    closeSync(descriptor);
  }
}

function attempt<Value>(file: string, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    const isMissing = (error as NodeJS.ErrnoException).code === 'ENOENT';
    throw new InputError(
      `${file}: ${isMissing ? 'no such trace; record one with run --trace --out DIR' : messageOf(error)}`,
    );
  }
}
