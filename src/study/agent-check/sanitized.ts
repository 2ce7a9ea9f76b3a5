import type { View } from '../../contracts/agent/agent.js';
import { InputError } from '../../errors.js';
import { prepareAgent } from '../../hosts/agent/prepare-agent.js';
import { transcript } from './independence.js';
import { type Subject, withTestBench } from './test-bench.js';

/** The same C or C++ as a sanitizing build, or why none can be made. */
export async function sanitizedTwin(file: string, subject: Subject, c = subject.routing.c): Promise<Subject | string> {
  const routing = { ...subject.routing, c: { ...c, sanitize: true } };
  try {
    return { ...subject, routing, code: await prepareAgent(file, routing, { nodeCount: 1 }) };
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

/** Takes it through the edge cases and one node's random tables. A finding is thrown as an AgentError. */
export async function exercise(twin: Subject, edges: readonly [name: string, view: View][]): Promise<undefined> {
  for (const [, view] of edges) await withTestBench(twin, (bench) => bench.turn(0, view, { withScores: true }));
  await transcript(twin, { inCompany: false });
}
