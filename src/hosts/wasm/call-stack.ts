import { isAbsolute, relative } from 'node:path';
import { type LineTable, lineAt } from './line-table.js';

export interface CallFrame {
  name: string;
  /** As FILE:LINE, where the module has debugging information for it. */
  place?: string;
}

/** How V8 shows a frame of WebAssembly: a function's name follows its module's, and either may be missing. */
const FRAME = /^\s+at (?:(?:\S+\.wasm\.)?(.+) \()?wasm:\/\/\S*wasm-function\[(\d+)\]:0x([0-9a-f]+)\)?$/gm;

/** Functions that the sanitizer, Binaryen and wanet add. */
const ADDED = /^(__asan_|__ubsan_|__wrap_(free|realloc|vsnprintf)|sanitizer_|wanet_stack_(idle|trial)|byn\$)/;

/** The frames of WebAssembly that an error has passed through, innermost first. */
export function framesOf(error: unknown, lines: LineTable): CallFrame[] {
  const stack = (error instanceof Error && error.stack) || '';
  const frames = [...stack.matchAll(FRAME)].map(([, name, index, offset]) => {
    const found = lineAt(lines, Number.parseInt(offset, 16));
    const shownName = name === '__original_main' ? 'main' : (name ?? `function ${index}`);
    return { name: shownName, place: found && `${shortPath(found.file)}:${found.line}` };
  });
  // clang wraps main(void) in a main that has no lines.
  const isWrapper = (depth: number): boolean =>
    frames[depth].name === 'main' && frames[depth - 1]?.name === 'main' && !frames[depth].place;
  return frames.filter(({ name }, depth) => !ADDED.test(name) && !isWrapper(depth));
}

/** A line for each frame, each after a newline. A recursion is shown once. */
export function formatFrames(frames: readonly CallFrame[]): string {
  const texts = frames.map(({ name, place }) => `\n    at ${name}${place ? ` (${place})` : ''}`);
  return texts
    .map((text, depth) => {
      if (text === texts[depth - 1]) return '';
      return text === texts[depth + 1] ? `${text}, again and again` : text;
    })
    .join('');
}

export function shortPath(file: string): string {
  const near = isAbsolute(file) ? relative(process.cwd(), file) : file;
  return near.startsWith('..') ? file : near;
}
