/** A run as it travels through the queue: a whole plan, so that a worker needs no file. */

import { Packr } from 'msgpackr';
import { z } from 'zod';
import type { Plan } from '../../scenario/plan/plan.js';
import { rateControlsOf, stacksOf } from '../../scenario/plan/stacks-of.js';
import type { FaultSpec } from '../../truth/faults/catalogue.js';
import { buildSchema, nameOfBuild, THIS_BUILD } from '../pool/build.js';
import { digestOfCode, type Inputs } from '../pool/digest.js';

const PARCEL_FORMAT = 'wanet-job';
const PARCEL_VERSION = 1;

const labelSchema = buildSchema.extend({ format: z.literal(PARCEL_FORMAT), version: z.number() });
const parcelSchema = labelSchema.extend({
  /** msgpack, in base64: BullMQ stores JSON. */
  plan: z.string(),
  inputs: z.record(z.string(), z.string()),
});

export type Parcel = z.infer<typeof parcelSchema>;

/** What a worker's operator lets jobs do. Built-in agents, stacks and faults need no permission. */
export interface Permissions {
  /** Modules, WebAssembly and custom faults that come with a job. A module can do all that the worker's user can. */
  allowCode?: boolean;
  /** Programs on the worker's machine, as `exec:` agents or stacks. */
  allowExec?: boolean;
}

const packr = new Packr({ useRecords: false, moreTypes: true });

export function pack(plan: Plan, inputs: Inputs): Parcel {
  const label = { format: PARCEL_FORMAT, version: PARCEL_VERSION, ...THIS_BUILD } as const;
  return { ...label, plan: packr.pack(plan).toString('base64'), inputs };
}

/** The plan, if this worker may run it. Otherwise throws the reason, having run none of its code. */
export function unpack(data: unknown, permissions: Permissions): Plan {
  const label = labelSchema.safeParse(data).data;
  if (!label) throw new Error('it is not a wanet job');
  if (nameOfBuild(label) !== nameOfBuild(THIS_BUILD) || label.version !== PARCEL_VERSION) {
    throw new Error(
      `the job is from wanet ${nameOfBuild(label)} (job format ${label.version}), and the worker has ${nameOfBuild(THIS_BUILD)} (job format ${PARCEL_VERSION}). Install one build on both`,
    );
  }
  const { plan, inputs } = contentsOf(data);
  const programs = [
    ...plan.agents.map((agent) => ({ ...agent, role: 'agent' })),
    ...stacksOf(plan).map((stack) => ({ ...stack, role: 'stack' })),
    ...rateControlsOf(plan).map((control) => ({ ...control, role: 'rate control' })),
  ];
  for (const { reference, code, role } of programs) {
    if (code.kind === 'built-in') continue;
    if (code.kind !== 'process') requireCode(`the ${role} ${code.name}`, permissions);
    else if (!permissions.allowExec)
      throw new Error(`${reference} starts a program, and the worker lacks --allow-exec`);
    else if (digestOfCode(code) !== inputs[reference])
      throw new Error(`the files of ${reference} are missing or different on the worker's machine`);
  }
  for (const { spec, source } of plan.faults) {
    if (spec.type === 'custom' || source !== undefined) requireCode(`the fault ${nameOfFault(spec)}`, permissions);
  }
  return plan;
}

/** The code in a plan that is not built in, by its names on the sweep's machine. */
export function codeIn(plan: Plan): string[] {
  return [
    ...[...plan.agents, ...stacksOf(plan), ...rateControlsOf(plan)].flatMap(({ reference, code }) =>
      code.kind === 'built-in' ? [] : reference,
    ),
    ...plan.faults.flatMap(({ spec, source }) => (source === undefined ? [] : nameOfFault(spec))),
  ];
}

function nameOfFault(spec: FaultSpec): string {
  return spec.type === 'custom' ? spec.module : spec.type;
}

function contentsOf(data: unknown): { plan: Plan; inputs: Inputs } {
  try {
    const { plan: text, inputs } = parcelSchema.parse(data);
    const plan: Plan = packr.unpack(Buffer.from(text, 'base64'));
    const lists = [plan.agents, plan.faults, stacksOf(plan)];
    if (plan.site && lists.every(Array.isArray)) return { plan, inputs };
  } catch {
    // The parser's own complaint would help nobody.
  }
  throw new Error('the job is damaged');
}

function requireCode(what: string, { allowCode }: Permissions): void {
  if (!allowCode) throw new Error(`${what} is code from the queue, and the worker lacks --allow-code`);
}
