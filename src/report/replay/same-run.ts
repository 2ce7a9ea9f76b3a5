import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../../errors.js';
import type { RunResult } from '../../measure/result.js';
import type { Trace } from '../../measure/trace/read-trace.js';

/** Refuses a trace that another run left behind: by its scenario and, once it has been read, by its fingerprint. */
export function checkSameRun({ file, header, end }: Trace, { scenario, fingerprint }: RunResult): void {
  if (!isDeepStrictEqual(header.scenario, scenario) || (end && end.fingerprint !== fingerprint))
    throw new InputError(`${file}: is of another run than result.json; run again with --trace`);
}
