import { InputError } from '../../errors.js';
import { openLargeText } from '../input/large-text.js';
import { excerpt } from '../input/lines.js';
import { type Content, readDecoded } from '../input/read-text.js';
import { settingIn, type TableOptions } from './option-names.js';

/** A file being read. */
export interface Source<Options = TableOptions> extends Content {
  file: string;
  options: Options;
  /** The key of a scenario under which the options stand. */
  section: 'topology' | 'channel.links';
  warnings: string[];
  /** The whole of a file that is read as a stream. `text` is then only its start. */
  pieces?: Iterable<string>;
}

/** `isStreamed` tells from the start of a large file whether its reader takes it in pieces. */
export function openSource<Options extends TableOptions>(
  file: string,
  section: Source['section'],
  options: Options,
  isStreamed = (_start: string): boolean => false,
): Source<Options> {
  const stream = options.encoding === undefined ? openLargeText(file) : undefined;
  const content = stream && isStreamed(stream.text) ? stream : readDecoded(file, options.encoding);
  return { ...content, file, section, options, warnings: [] };
}

export function errorAt({ file }: Pick<Source, 'file'>, line: number | undefined, cause: string): InputError {
  return new InputError(`${file}${line === undefined ? '' : `:${line}`}: ${cause}`);
}

export function warn(source: Source, text: string): void {
  source.warnings.push(`${source.file}: ${text}`);
}

export function warnOfCodePage(source: Source, ids: readonly string[]): void {
  const { guessedEncoding: encoding, section } = source;
  const doubtful = encoding && ids.find((id) => /[^\p{ASCII}]/u.test(id));
  if (!doubtful) return;
  const reading = `is not Unicode, so ids such as ${excerpt(doubtful)} were read as ${encoding}`;
  warn(source, `${reading}. Accept with ${settingIn(section, { encoding })}, or name another code page.`);
}
