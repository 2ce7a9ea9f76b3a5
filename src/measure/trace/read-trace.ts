import { closeSync, fstatSync, openSync, readSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { Unpackr } from 'msgpackr';
import { InputError, messageOf } from '../../errors.js';
import { flawIn, headerSchema, recordSchemasFor } from './record-schemas.js';
import { TRACE_FORMAT, TRACE_VERSION, type TraceEnd, type TraceHeader, type TraceRecord } from './records.js';

export const TRACE_FILE_NAME = 'trace.msgpack';

const CHUNK_BYTES = 1 << 20;
/** The header of the largest layout is well below this. */
const MAX_RECORD_BYTES = 64 << 20;
/** How the end record starts in msgpack, after the prefix of its map. */
const END_MARK = Buffer.from('\xa4type\xa3end', 'latin1');
const MAX_MAP_PREFIX_BYTES = 3;
const MAX_END_BYTES = 128;

export interface Trace {
  readonly file: string;
  readonly header: TraceHeader;
  /** Reads the file from its start, in bounded memory. At a damaged record it throws an InputError with the place. */
  records(): Generator<TraceRecord>;
  /** Once `records` has run out: the end record or, for a trace that was cut off, a sentence that says where. */
  end?: TraceEnd;
  cutOff?: string;
}

/** Opens a trace file, or the trace in a run's folder. */
export function readTrace(path: string): Trace {
  const file = statSync(path, { throwIfNoEntry: false })?.isDirectory() ? join(path, TRACE_FILE_NAME) : path;
  const header = headerOf(file);
  const schemas = recordSchemasFor(header);
  const trace: Trace = {
    file,
    header,
    *records() {
      let lastSlot: number | undefined;
      let readBytes = 0;
      const where = (): string => (lastSlot === undefined ? 'before its first record' : `in or after slot ${lastSlot}`);
      const damage = (flaw: string): InputError =>
        new InputError(`${file}: the trace is damaged at byte ${readBytes}, ${where()}: ${flaw}`);
      for (const { value, endByte } of valuesIn(file)) {
        if (readBytes > 0) {
          const record = value as TraceRecord | TraceEnd;
          const schema = schemas.get(record?.type);
          // After a power cut, a file may end in zeros.
          if (value === 0) break;
          if (!schema) throw damage('what follows is no record');
          const flaw = flawIn(record, schema);
          if (flaw) throw damage(`a record of type ${record.type} ${flaw}`);
          if (record.type === 'end') {
            trace.end = record;
            return;
          }
          if (record.slot < (lastSlot ?? 0)) throw damage(`the next record is of slot ${record.slot}`);
          lastSlot = record.slot;
          yield record;
        }
        readBytes = endByte;
      }
      if (hasEndBeyond(file, readBytes)) throw damage('what follows is no record');
      trace.cutOff = `${file}: the trace is cut off ${where()}; it was read up to the cut`;
    },
  };
  return trace;
}

function headerOf(file: string): TraceHeader {
  const [first] = valuesIn(file);
  const header = first?.value as TraceHeader | undefined;
  const damage = (flaw: string): InputError => new InputError(`${file}: the trace is damaged: its header ${flaw}`);
  if (header?.format !== TRACE_FORMAT) {
    if (hasEndBeyond(file, 0)) throw damage('cannot be read');
    throw new InputError(`${file}: not a wanet trace, or cut off within its header`);
  }
  if (typeof header.version === 'number' && header.version !== TRACE_VERSION) {
    throw new InputError(`${file}: a trace of version ${header.version}; this wanet reads version ${TRACE_VERSION}`);
  }
  const flaw = flawIn(header, headerSchema);
  if (flaw) throw damage(flaw);
  return header;
}

/** Whether the file has its end record, with something between `byte` and it. Then it was not cut off at `byte`. */
function hasEndBeyond(file: string, byte: number): boolean {
  const descriptor = attempt(file, () => openSync(file, 'r'));
  try {
    const tail = Buffer.alloc(MAX_END_BYTES);
    const from = Math.max(byte + MAX_MAP_PREFIX_BYTES + 1, fstatSync(descriptor).size - tail.length);
    attempt(file, () => readSync(descriptor, tail, 0, tail.length, from));
    return tail.includes(END_MARK);
  } finally {
    closeSync(descriptor);
  }
}

/** The file's msgpack values, up to its end or the first that cannot be read. */
function* valuesIn(file: string): Generator<{ value: unknown; endByte: number }> {
  const unpackr = new Unpackr({ useRecords: false, mapsAsObjects: true });
  const descriptor = attempt(file, () => openSync(file, 'r'));
  try {
    let rest = Buffer.alloc(0);
    let startByte = 0;
    while (rest.length < MAX_RECORD_BYTES) {
      const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
      const length = attempt(file, () => readSync(descriptor, chunk));
      if (length === 0) return;
      const bytes = Buffer.concat([rest, chunk.subarray(0, length)]);
      const values: { value: unknown; endByte: number }[] = [];
      let used = 0;
      try {
        unpackr.unpackMultiple(bytes, (value, _start, end = 0) => {
          values.push({ value, endByte: startByte + end });
          used = end;
          // What follows damage may be costly to unpack, as a list that claims billions of items is.
          return typeof (value as TraceRecord | null)?.type === 'string';
        });
      } catch {
        // The last value runs on into the next chunk.
      }
      yield* values;
      rest = bytes.subarray(used);
      startByte += used;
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
