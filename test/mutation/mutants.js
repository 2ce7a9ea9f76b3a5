/** A mutant is one expression of the compiled code and its replacement: { file, line, start, end, from, to }. */

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'acorn';
import { fullAncestor } from 'acorn-walk';
import glob from 'fast-glob';

const OPERATORS = {
  ...{ '+': '-', '-': '+', '*': '/', '/': '*', '**': '*', '+=': '-=', '-=': '+=', '*=': '/=', '/=': '*=' },
  ...{ '<': '>=', '<=': '>', '>': '<=', '>=': '<', '===': '!==', '!==': '===', '&&': '||', '||': '&&' },
};
/** Columns, inlined from a const enum, only say where a value is stored. */
const COLUMN = /^ \/\* \w+\.\w+ \*\//;

/** The compiler also leaves each const enum as a table, which nothing reads. */
const isEnumTable = (node) => (node.expression ?? node).callee?.type === 'FunctionExpression';

function mutantAt(file, code, { start, end }, to) {
  return { file, line: code.slice(0, start).split('\n').length, start, end, from: code.slice(start, end), to };
}

function replacementFor(node, parent, code) {
  const isColumn = (part) => part.type === 'Literal' && COLUMN.test(code.slice(part.end, part.end + 60));
  if (node.type === 'Literal' && typeof node.value === 'number') {
    const isCast = parent.operator === '|' || parent.operator === '>>>';
    return isColumn(node) || isCast || parent.key === node ? undefined : String(node.value === 0 ? 1 : 2 * node.value);
  }
  if (node.left && node.operator in OPERATORS) {
    if (/^[-+*]/.test(node.operator) && (isColumn(node.left) || isColumn(node.right))) return undefined;
    const between = code.slice(node.left.end, node.right.start).replace(/\/\*.*?\*\//g, '');
    const swapped = between.replace(node.operator, OPERATORS[node.operator]);
    return code.slice(node.start, node.left.end) + swapped + code.slice(node.right.start, node.end);
  }
  const isStep = ['CallExpression', 'AssignmentExpression', 'UpdateExpression'].includes(node.type);
  return isStep && parent.type === 'ExpressionStatement' && node.callee?.type !== 'Super' ? 'undefined' : undefined;
}

/** Numbers doubled, operators swapped, conditions negated and statements dropped. */
export function allMutants(source, patterns) {
  const mutants = [];
  for (const file of glob.sync(patterns, { cwd: source }).sort()) {
    const code = readFileSync(join(source, file), 'utf8');
    fullAncestor(parse(code, { ecmaVersion: 'latest', sourceType: 'module' }), (node, _state, ancestors) => {
      const to = ancestors.length > 1 && !ancestors.some(isEnumTable) && replacementFor(node, ancestors.at(-2), code);
      if (to) mutants.push(mutantAt(file, code, node, to));
    });
  }
  return mutants;
}

export function namedMutants(source, named) {
  return named.map(([name, file, pattern, to]) => {
    const code = readFileSync(join(source, file), 'utf8');
    const match = pattern.exec(code);
    if (!match) throw new Error(`${file} no longer holds ${pattern}: update the mutant "${name}"`);
    return { name, ...mutantAt(file, code, { start: match.index, end: match.index + match[0].length }, to) };
  });
}

/** The file with each of its mutants behind a switch, so that one warm process can try them all. */
export function withSwitches(code, mutants) {
  const edits = mutants.flatMap(({ id, start, end, to }) => [
    { at: start, order: code.length - end, text: `(isMutant(${id}) ? (${to}) : (` },
    { at: end, order: -1, text: '))' },
  ]);
  edits.sort((a, b) => b.at - a.at || b.order - a.order);
  const switched = edits.reduce((text, edit) => text.slice(0, edit.at) + edit.text + text.slice(edit.at), code);
  return `import { isMutant } from '#src/switch.js';${switched}`;
}
