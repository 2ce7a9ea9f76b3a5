import { SourceMap, type SourceMapping } from 'node:module';
import { inspect } from 'node:util';

/** What stack traces call bundled code. */
export const BUNDLE_NAME = 'wanet-bundle';

const BUNDLE_FRAME = new RegExp(`${BUNDLE_NAME}:(\\d+):(\\d+)`);
const SOURCE_MAP_MARK = '//# sourceMappingURL=data:application/json;base64,';

/** What a bundle threw, with the line of the user's own file where the stack has one. */
export function describeThrown(thrown: unknown, source: string): string {
  if (!(thrown instanceof Error)) return `it threw ${inspect(thrown)}`;
  const cause = thrown.name === 'Error' ? thrown.message : `${thrown.name}: ${thrown.message}`;
  const frame = BUNDLE_FRAME.exec(thrown.stack ?? '');
  const mapAt = source.lastIndexOf(SOURCE_MAP_MARK);
  if (!frame || mapAt < 0) return cause;
  const map = new SourceMap(JSON.parse(Buffer.from(source.slice(mapAt + SOURCE_MAP_MARK.length), 'base64').toString()));
  const origin: Partial<SourceMapping> = map.findEntry(Number(frame[1]) - 1, Number(frame[2]) - 1);
  return origin.originalLine === undefined ? cause : `${cause} (${origin.originalSource}:${origin.originalLine + 1})`;
}
