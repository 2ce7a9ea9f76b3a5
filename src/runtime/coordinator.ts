import { setImmediate as nextTurn } from 'node:timers/promises';
import { AgentError } from '../contracts/agent/agent-error.js';
import type { Knowledge } from '../contracts/agent/knowledge.js';
import { InputError, RunError } from '../errors.js';
import { addressOf } from '../files/input/check-ids.js';
import { Place } from '../files/input/place.js';
import { FileSet } from '../files/output/write-whole.js';
import { judge } from '../measure/metrics/expectations.js';
import { measuresOf } from '../measure/metrics/measures.js';
import type { RunResult } from '../measure/result.js';
import type { LogLine, RunFacts } from '../measure/shard-output.js';
import { TraceWriter } from '../measure/trace/trace-writer.js';
import type { Plan } from '../scenario/plan/plan.js';
import { type InjectedFault, planInjection } from '../scenario/plan/plan-injection.js';
import { chooseWorkers, defaultWorkers } from './choose-workers.js';
import type { Emulation, EmulationOptions, StepOptions } from './emulation.js';
import { createEngine, type Engine } from './engines.js';
import { requireHeapFor } from './out-of-memory.js';
import { Pace } from './pace.js';
import type { LiveSerial } from './serial/live-serial.js';
import { poolInThisThread, type ShardPool } from './shard-pool.js';
import { poolOfWorkers } from './worker-pool.js';

/** Shards run this long between reports: short enough for Ctrl-C and a progress bar. */
const STRIDE_SECONDS = 0.1;

const inOrder = (lines: LogLine[]): LogLine[] => lines.sort((a, b) => a.slot - b.slot || a.node - b.node);

/** Drives the shards from the main thread, and gathers what they report. */
export class Coordinator implements Emulation {
  readonly totalSlots: number;
  readonly ids: readonly string[];
  /** The trace, the capture and whatever is added to them. They are published when the emulation closes. */
  readonly files = new FileSet();
  private readonly shards: ShardPool;
  private readonly engine: Engine;
  private readonly writer: TraceWriter | undefined;
  private readonly halts: LogLine[] = [];
  private readonly timing: RunFacts<unknown>['timing'];
  private strideSlots = 1;
  private lastCall: Promise<unknown> = Promise.resolve();
  private isClosed = false;

  constructor(
    private readonly plan: Plan,
    private readonly options: EmulationOptions,
    readonly serial?: LiveSerial,
  ) {
    const workers = chooseWorkers(
      plan.site.ids.length,
      options.inspect || options.debugNode !== undefined ? 0 : (options.workers ?? defaultWorkers(plan)),
    );
    requireHeapFor(plan.site.ids.length, Math.max(1, workers));
    const { file, nodes, fromSlot, untilSlot } = options.trace ?? {};
    const trace = options.trace && { nodes: nodes?.map(String), fromSlot, untilSlot };
    this.totalSlots = plan.scenario.warmupSlots + plan.scenario.slots;
    this.ids = plan.site.ids;
    this.timing = { setupSeconds: 0, runSeconds: 0, workers };
    this.engine = createEngine(plan, options, this.files);
    this.writer = trace && new TraceWriter(this.files.addLog(file as string), trace, plan);
    const setup = { plan, trace, captures: Boolean(options.pcap), joinedNodes: serial?.addresses ?? [] };
    this.shards = workers === 0 ? poolInThisThread(setup, options.inspect) : poolOfWorkers(setup, workers);
  }

  get slot(): number {
    return this.engine.collector.slotsDone;
  }

  async open(startedAt: number): Promise<void> {
    await this.orShutDown(this.shards.ask('open'));
    this.engine.settle?.(await this.shards.ask('census'));
    this.timing.setupSeconds = (performance.now() - startedAt) / 1000;
  }

  step(slots = 1, { signal, onProgress }: StepOptions = {}): Promise<void> {
    return this.inTurn(async () => {
      if (!(slots >= 0 && Math.floor(slots) === slots)) throw new InputError(`cannot step ${slots} slots`);
      const untilSlot = Math.min(this.totalSlots, this.slot + slots);
      const pace = this.startPace();
      while (this.slot < untilSlot && !signal?.aborted) {
        const allowedSlot = pace ? await pace.allowedSlot(this.slot, untilSlot, signal) : untilSlot;
        if (allowedSlot === this.slot) break;
        await this.orShutDown(this.stride(Math.min(allowedSlot - this.slot, this.strideSlots)));
        pace?.reached(this.slot);
        onProgress?.(this.slot, this.totalSlots);
        await nextTurn();
      }
      pace?.end(this.slot);
      if (pace) this.timing.mostLagSeconds = Math.max(this.timing.mostLagSeconds ?? 0, pace.mostLagSeconds);
    });
  }

  knowledgeOf(id: string | number): Promise<Knowledge> {
    return this.inTurn(async () => {
      const address = addressOf(id, this.ids, new Place(() => 'knowledgeOf'));
      return (await this.orShutDown(this.shards.ask('knowledgeOf', address))).find(Boolean) as Knowledge;
    });
  }

  inject(injected: InjectedFault): Promise<void> {
    return this.inTurn(async () => {
      const { plan } = this;
      const known = plan.warnings.length;
      const { fault, custom } = await planInjection(injected, plan, this.slot, this.timing.workers);
      for (const warning of plan.warnings.slice(known)) this.options.onWarning?.(warning);
      if (!fault) return;
      await this.shards.ask('install', fault, custom);
      plan.faults.push(fault);
      plan.scenario.faults = [...plan.scenario.faults, fault.spec];
    });
  }

  result(): Promise<RunResult> {
    return this.inTurn(async () => {
      const censuses = await this.shards.ask('census');
      const result = this.engine.summarise({ censuses, halts: this.halts, timing: this.timing });
      const { expect } = result.scenario;
      return expect ? { ...result, expectations: judge(expect, measuresOf(result)) } : result;
    });
  }

  async close(): Promise<void> {
    await this.lastCall;
    await this.shutDown({ slots: this.slot, fingerprint: this.engine.collector.fingerprint });
  }

  private startPace(): Pace | undefined {
    const { pace, onWarning = () => {} } = this.options;
    return pace === undefined ? undefined : new Pace(pace, this.plan.scenario.slotSeconds, this.slot, onWarning);
  }

  private async stride(slots: number): Promise<void> {
    const startedAt = performance.now();
    const outputs = await this.shards.ask('advance', this.slot + slots, this.serial?.takeInput(this.slot));
    this.serial?.write(outputs.flatMap(({ serialOutput = [] }) => serialOutput));
    this.engine.collector.add(outputs);
    this.engine.record?.(outputs);
    this.writer?.append(outputs.flatMap(({ trace }) => trace));
    for (const halt of inOrder(outputs.flatMap(({ halts }) => halts))) this.halts.push(halt);
    this.passOn(outputs.flatMap(({ log }) => log));
    const seconds = (performance.now() - startedAt) / 1000;
    this.timing.runSeconds += seconds;
    this.strideSlots = Math.ceil(
      Math.min(2 * this.strideSlots, this.engine.mostStrideSlots, (slots * STRIDE_SECONDS) / seconds),
    );
  }

  private passOn(log: LogLine[]): void {
    for (const line of inOrder(log)) this.options.onLog?.({ ...line, node: this.ids[line.node] });
  }

  private inTurn<Value>(call: () => Promise<Value>): Promise<Value> {
    const value = this.lastCall.then(() =>
      this.isClosed ? Promise.reject(new RunError('the emulation is closed')) : call(),
    );
    this.lastCall = value.catch(() => {});
    return value;
  }

  /** After a failure within a slot the shards are out of step for good. */
  private async orShutDown<Value>(work: Promise<Value>): Promise<Value> {
    try {
      return await work;
    } catch (error) {
      if (error instanceof AgentError) this.passOn(error.context.log ?? []);
      await this.shutDown();
      throw error;
    }
  }

  private async shutDown(end?: { slots: number; fingerprint: string }): Promise<void> {
    if (this.isClosed) return;
    this.isClosed = true;
    await Promise.all([this.shards.close(), this.serial?.close()]);
    this.writer?.close(end);
    this.files.publish();
  }
}
