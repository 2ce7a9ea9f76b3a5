/** Hashes of what a run reads from files. They hold no path, so a study can move to another folder or machine. */

import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { basename, isAbsolute } from 'node:path';
import { isRecord } from '../../files/input/data-document.js';
import { readBytes } from '../../files/input/read-bytes.js';
import { readOnce } from '../../files/input/read-once.js';
import { BUILT_IN_AGENTS } from '../../hosts/agent/built-in-agents.js';
import { type PreparedAgent, prepareAgent } from '../../hosts/agent/prepare-agent.js';
import { isFile } from '../../hosts/code/require-file.js';
import { bundleModule } from '../../hosts/module/bundle.js';
import type { PreparedRateControl } from '../../hosts/rate-control/prepare-rate-control.js';
import { BUILT_IN_STACKS } from '../../hosts/stack/built-in-stacks.js';
import { type PreparedStack, prepareStack } from '../../hosts/stack/prepare-stack.js';
import type { Plan, PlanOptions } from '../../scenario/plan/plan.js';
import { rateControlsOf, stacksOf } from '../../scenario/plan/stacks-of.js';
import type { Scenario } from '../../scenario/schema.js';

/** A hash by each path or command, as the scenario names it. */
export type Inputs = Record<string, string>;

const DIGEST_LENGTH = 24;

/** Of plain data, whatever the order of its keys. */
export function digestOf(value: unknown): string {
  const hash = createHash('sha256');
  const text = JSON.stringify(value, function (this: Record<string, unknown>, key, part) {
    const original = this[key];
    if (!ArrayBuffer.isView(original)) return isRecord(part) ? sortedByKey(part) : part;
    hash.update(new Uint8Array(original.buffer, original.byteOffset, original.byteLength));
    return original.byteLength;
  });
  return hash.update(text).digest('hex').slice(0, DIGEST_LENGTH);
}

function sortedByKey(record: Record<string, unknown>): Record<string, unknown> {
  return Object.fromEntries(Object.entries(record).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** The same on every seed: code that this seed gives to no node counts too, as another seed may use it. */
export async function inputsOf(plan: Plan, options: PlanOptions): Promise<Inputs> {
  const { scenario, site, agents, faults } = plan;
  const { topology, routing } = scenario;
  const inputs: Inputs = {};
  if (topology.file) inputs[topology.file] = digestOf([site.ids, site.x, site.y, site.movement, site.rangeMetres]);
  if (scenario.channel.links) inputs[scenario.channel.links.file] = digestOfFile(scenario.channel.links.file);
  const roles = [routing, ...routing.groups, ...(topology.nodes ?? [])];
  for (const { agent } of roles) {
    if (agent === undefined || BUILT_IN_AGENTS.has(agent) || agent in inputs) continue;
    const planned = agents.find(({ reference }) => reference === agent)?.code;
    const code = planned ?? (await prepareAgent(agent, routing, { ...options, nodeCount: 1 }));
    inputs[agent] = digestOfCode(code);
  }
  for (const { stack } of roles) {
    if (stack === undefined || BUILT_IN_STACKS.has(stack) || stack in inputs) continue;
    const planned = stacksOf(plan).find(({ reference }) => reference === stack)?.code;
    inputs[stack] = digestOfCode(planned ?? (await prepareStack(stack, routing, { ...options, nodeCount: 1 })));
  }
  for (const { reference, code } of rateControlsOf(plan))
    if (code.kind !== 'built-in') inputs[reference] = digestOfCode(code);
  for (const fault of scenario.faults) {
    if (fault.type === 'noise-trace') inputs[fault.file] = digestOfFile(fault.file);
    if (fault.type !== 'custom') continue;
    const planned = faults.find(({ spec }) => spec === fault)?.source;
    inputs[fault.module] = digestOf(planned ?? (await bundleModule(fault.module, options)));
  }
  return inputs;
}

export function digestOfCode(code: PreparedAgent | PreparedStack | PreparedRateControl): string {
  switch (code.kind) {
    case 'built-in':
      return digestOf(code.name);
    case 'module':
      return digestOf(code.source);
    case 'wasm':
      return digestOf(code.bytes);
    case 'process':
      return digestOf(code.command.map(contentOfWord));
  }
}

/** What a run makes of these files depends on keys that a sweep may vary, so their bytes count. */
function digestOfFile(file: string): string {
  return readOnce(file, 'digest', () => digestOf(new Uint8Array(readBytes(file))));
}

/** A program from PATH, such as an interpreter, counts by its name: it differs from machine to machine. */
function contentOfWord(word: string, place: number): string | Uint8Array {
  return (place > 0 || isAbsolute(word)) && isFile(word) ? new Uint8Array(readFileSync(word)) : word;
}

/** What decides a run: the scenario with each file's hash in place of its path. */
export function withoutPaths({ expect, hunt, ...scenario }: Scenario, inputs: Inputs): Scenario {
  const copy: Scenario = JSON.parse(JSON.stringify(scenario), (_, value) =>
    typeof value === 'string' && Object.hasOwn(inputs, value) ? inputs[value] : value,
  );
  // These files' contents are in the layout's hash and in the compiled agent's.
  const { topology, routing } = copy;
  topology.positions &&= basename(topology.positions);
  for (const paths of [routing, ...routing.groups].flatMap(({ c }) => [c?.sources, c?.include, c?.preinclude])) {
    paths?.splice(0, paths.length, ...paths.map((path) => basename(path)));
  }
  return copy;
}
