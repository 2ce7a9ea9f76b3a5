import type { View } from '../../contracts/agent/agent.js';
import { prepareAgent } from '../../hosts/agent/prepare-agent.js';
import { NoCompilerError } from '../../hosts/c/compile-to-wasm.js';
import { transcript } from './independence.js';
import { type Subject, withTestBench } from './test-bench.js';

/** The same C or C++ as a sanitizing build, or why this machine cannot make one. */
export async function sanitizedTwin(file: string, subject: Subject): Promise<Subject | string> {
  const routing = { ...subject.routing, c: { ...subject.routing.c, sanitize: true } };
  try {
    return { ...subject, routing, code: await prepareAgent(file, routing, { nodeCount: 1 }) };
  } catch (error) {
    if (error instanceof NoCompilerError) return error.message;
    throw error;
  }
}

/** Takes it through the edge cases and one node's random tables. A finding is thrown as an AgentError. */
export async function exercise(twin: Subject, edges: readonly [name: string, view: View][]): Promise<undefined> {
  for (const [, view] of edges) await withTestBench(twin, (bench) => bench.turn(0, view, { withScores: true }));
  await transcript(twin, { inCompany: false });
}
