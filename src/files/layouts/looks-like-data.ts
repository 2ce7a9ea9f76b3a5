const SAMPLE_LENGTH = 2 ** 16;
const JSON_START = /^\s*(?:\{|\[\s*(?:[[{"\]#]|$))/;
const YAML_LINE = /^\s*(?:---|%YAML|-(?:\s|$)|[[\]{}]|(?:"[^"]*"|'[^']*'|[^\s,;:"][^,;:\t]*):(?:\s|$))/;
const BLOCK_START = /(?::|^\s*-) +[|>][+\-\d]{0,2} *(?:#.*)?$/;
const HEADER_LINE = /^[^{[]*[,;|\t]/;

/** Past the comments, document markers and Markdown fences that may open a file. */
export function startOfData(text: string): number {
  return /^[ \t]*(?!---[ \t]*$|%YAML|\/\/|```)[^#\s]/m.exec(text)?.index ?? text.length;
}

/** The first lines that are neither blank, comments nor the text of a YAML block, with their indentation. */
function sampleOf(text: string): string[] {
  const start = startOfData(text);
  const lines = text.slice(start, start + SAMPLE_LENGTH).split(/\r\n?|\n/);
  let blockIndentation = Number.POSITIVE_INFINITY;
  const isOwnLine = (line: string): boolean => {
    const indentation = line.search(/\S/);
    if (indentation > blockIndentation) return false;
    blockIndentation = BLOCK_START.test(line) ? indentation : Number.POSITIVE_INFINITY;
    return true;
  };
  return lines.filter((line) => /^\s*[^#\s]/.test(line) && isOwnLine(line)).slice(0, 100);
}

/** Whether a text is meant as JSON or YAML, even with a syntax error. A table under "Site: roof" is not. */
export function looksLikeData(text: string): boolean {
  const lines = sampleOf(text).map((line) => line.slice(0, 500));
  if (lines.length === 0) return false;
  if (JSON_START.test(lines[0])) return true;
  const others = lines.filter((line) => !YAML_LINE.test(line));
  const rows = others.filter((line) => /\d[^\d.]+\d/.test(line) && !/[:{[]/.test(line.replace(/\d:\d/g, '')));
  const yamlCount = lines.length - others.length;
  if (rows.some((row) => /^\S/.test(row)) || yamlCount <= rows.length) return false;
  return YAML_LINE.test(lines[0]) || (yamlCount >= others.length && !HEADER_LINE.test(lines[0]));
}
