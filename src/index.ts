/** The library. All that is exported here, and from `wanet/agent`, keeps working in later releases. */

export { InputError, RunError } from './errors.js';
export type { FaultInput } from './faults/catalogue.js';
export type { CustomFault, FaultContext, FaultEffect, Sighting } from './faults/fault.js';
export type { InjectedFault } from './faults/plan-injection.js';
export type { Distribution } from './math/histogram.js';
export type { Estimate } from './math/statistics.js';
export type { FlowResult, RunResult, TimelineWindow } from './measure/result.js';
export { AgentError } from './routing/agent-error.js';
export type { Agent, AgentContext, Beacon, Network, Outcome, Router, View } from './routing/contract.js';
export type { Knowledge, KnowledgeInput } from './routing/knowledge.js';
export { createEmulation, type Emulation, type EmulationOptions, type StepOptions } from './runtime/emulation.js';
export { type RunOptions, run } from './runtime/run.js';
export { loadScenario } from './scenario/load-scenario.js';
export { type Overrides, withOverrides } from './scenario/overrides.js';
export { type Scenario, type ScenarioInput, scenarioJsonSchema } from './scenario/schema.js';
export { type CompareOptions, compare } from './study/compare.js';
export { type LadderOptions, type LadderResult, ladder } from './study/ladder.js';
export { type ProbeOptions, type ProbeResult, probe } from './study/probe.js';
export { loadKnowledge, type ScoreOptions, type ScoreResult, score } from './study/score.js';
export { decisionAt, type ExplainedDecision } from './trace/explain-decision.js';
export { readTrace, type Trace } from './trace/read-trace.js';
export type { TraceFilter, TraceHeader, TraceRecord } from './trace/records.js';
export { WANET_VERSION } from './version.js';
