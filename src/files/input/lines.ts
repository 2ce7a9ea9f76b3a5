export interface Line {
  text: string;
  /** Counted from 1. */
  number: number;
}

/** The lines that hold anything, trimmed, one at a time: a long trace is never copied whole. */
export function* filledLines(text: string): Generator<Line> {
  for (let start = 0, number = 1; start < text.length; number++) {
    const lineEnd = text.indexOf('\n', start);
    const end = lineEnd < 0 ? text.length : lineEnd;
    const line = text.slice(start, end).trim();
    if (line !== '') yield { text: line, number };
    start = end + 1;
  }
}

/** The first lines that are neither blank nor `#` comments. */
export function firstLines(text: string, count: number): Line[] {
  const lines: Line[] = [];
  for (const line of filledLines(text)) {
    if (!line.text.startsWith('#') && lines.push(line) === count) break;
  }
  return lines;
}

export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let end = text.indexOf('\n'); end >= 0 && end < offset; end = text.indexOf('\n', end + 1)) line++;
  return line;
}

/** A user's text inside a message: short, on one line, and without terminal controls. */
export function excerpt(text: string): string {
  const short = text.length > 60 ? `${text.slice(0, 59)}…` : text;
  return `"${short.replace(/\p{Cc}/gu, ' ')}"`;
}
