/** The library. All that is exported here, and from `wanet/agent`, keeps working in later releases. */

import './math/portable-pow.js';

export { type CalibrateOptions, type CalibrateResult, calibrate } from './calibrate.js';
export type {
  Agent,
  AgentContext,
  Beacon,
  Network,
  Outcome,
  Reading,
  RoutedMessage,
  Router,
  View,
} from './contracts/agent/agent.js';
export { AgentError } from './contracts/agent/agent-error.js';
export type { Knowledge, KnowledgeInput } from './contracts/agent/knowledge.js';
export type { Stack, StackHooks, StackNode } from './contracts/stack/stack.js';
export { InputError, RunError } from './errors.js';
export type { Layout, Movement, Track } from './files/layouts/layout.js';
export type { LayoutOptions } from './files/layouts/options.js';
export { readLayout } from './files/layouts/read-layout.js';
export type { LinkOptions } from './files/links/options.js';
export { readLinks } from './files/links/read-links.js';
export type { LinkRow, Survey, SurveyedLink } from './files/links/survey.js';
export { type BuildAgentOptions, type BuildAgentResult, buildAgent } from './hosts/authoring/build-agent.js';
export { type NewAgentOptions, newAgent } from './hosts/authoring/new-agent.js';
export type { CodePermissions } from './hosts/code/admit-code.js';
export { type HuntOptions, hunt } from './hunt.js';
export type { Distribution } from './math/histogram.js';
export type { Estimate } from './math/statistics.js';
export type { NodeResult, PacketResult } from './measure/packet/result.js';
export {
  type Expectation,
  type FlowResult,
  isPacketResult,
  type PacketRunResult,
  type RunResult,
  type TimelineWindow,
} from './measure/result.js';
export { decisionAt, type ExplainedDecision } from './measure/trace/explain-decision.js';
export { readTrace, type Trace } from './measure/trace/read-trace.js';
export type { TraceFilter, TraceHeader, TraceRecord } from './measure/trace/records.js';
export type { Claim } from './paper/claims/claim.js';
export { type ReproduceOptions, type Reproduction, reproduce } from './paper/reproduce.js';
export { drawLayoutMap, type MapOptions } from './report/layout-map.js';
export { explainMessage, type MessageExplanation } from './report/packet/explain-message.js';
export { type ReportOptions, type ReportResult, report } from './report/report.js';
export type { Emulation, EmulationOptions, SerialEnd, StepOptions } from './runtime/emulation.js';
export { createEmulation, type RunOptions, run } from './runtime/run.js';
export { loadScenario } from './scenario/load-scenario.js';
export { type Overrides, withOverrides } from './scenario/overrides.js';
export type { InjectedFault } from './scenario/plan/plan-injection.js';
export { type Scenario, type ScenarioInput, scenarioJsonSchema } from './scenario/schema.js';
export { type CheckAgentOptions, type CheckAgentResult, checkAgent } from './study/agent-check/check-agent.js';
export { type CheckStackOptions, type CheckStackResult, checkStack } from './study/agent-check/check-stack.js';
export { type CompareOptions, compare } from './study/compare.js';
export type { HuntResult } from './study/hunt/result.js';
export { type LadderOptions, type LadderResult, ladder } from './study/ladder.js';
export type { LayoutNode } from './study/layout/snapshot.js';
export { describeLayout, type LayoutSummary, layoutCsv } from './study/layout/summary.js';
export { type ProbeOptions, type ProbeResult, probe } from './study/probe/probe.js';
export { type ServeOptions, serveQueue } from './study/queue/serve-queue.js';
export { loadKnowledge, type ScoreOptions, type ScoreResult, score } from './study/score.js';
export { type LoadSweepOptions, loadSweep } from './study/sweep/folder.js';
export { type MergeOptions, mergeSweeps } from './study/sweep/merge.js';
export type { SweepDifference, SweepFailure, SweepPoint, SweepResult, SweepRun } from './study/sweep/result.js';
export { type SweepOptions, sweep } from './study/sweep/sweep.js';
export type { FaultInput } from './truth/faults/catalogue.js';
export type { CustomFault, FaultContext, FaultEffect, Sighting } from './truth/faults/fault.js';
export { WANET_VERSION } from './version.js';
