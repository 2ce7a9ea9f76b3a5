import type { LinkCurves, Network, View } from '../contracts/agent/agent.js';
import { AgentError, type FailureContext } from '../contracts/agent/agent-error.js';
import { type Knowledge, knowledgeFrom } from '../contracts/agent/knowledge.js';
import { loadAgent } from '../hosts/agent/load-agent.js';
import { prepareAgent } from '../hosts/agent/prepare-agent.js';
import { SupervisedRouter } from '../hosts/agent/supervised-router.js';
import type { CodePermissions } from '../hosts/code/admit-code.js';
import { runGuarded } from '../hosts/code/run-guarded.js';
import { purposeKey, RandomStream } from '../math/random.js';
import { tuneThresholdDb } from '../scenario/plan/tune-threshold.js';
import type { Scenario } from '../scenario/schema.js';

export interface LoneRouterSetup extends CodePermissions {
  agent: string;
  network: Network;
  scenario: Pick<Scenario, 'routing' | 'seed'>;
  address?: number;
  curves?: LinkCurves;
  onLog?(text: string): void;
}

/** One router outside any emulation: it is shown views, and hears nothing. Close it when done. */
export class LoneRouter {
  private isStarted = false;

  private constructor(
    readonly router: SupervisedRouter,
    readonly routing: Required<FailureContext>['routing'],
  ) {}

  static async open(setup: LoneRouterSetup): Promise<LoneRouter> {
    const { agent, network, scenario, address = 0, curves, onLog, ...permissions } = setup;
    const { routing, seed } = scenario;
    const code = await prepareAgent(agent, routing, { ...permissions, nodeCount: 1 });
    const thresholdDb = routing.thresholdDb ?? (agent === 'threshold' ? tuneThresholdDb(network) : undefined);
    const log = (_address: number, text: string): void => onLog?.(text);
    const loaded = await loadAgent(code, network, { ...routing, thresholdDb }, log, curves);
    const router = new SupervisedRouter(loaded, address, new RandomStream(purposeKey(seed, 'agent')));
    return new LoneRouter(router, { agent, options: routing.options, c: routing.c, thresholdDb });
  }

  /** Runs `work` under the watchdog. If the router fails, the error names `knowledge()`, the M_j that it was on. */
  attend(work: (router: SupervisedRouter) => void, knowledge: () => Knowledge, where: string): void {
    const { router, routing } = this;
    const cutOff = runGuarded([router.agent], () => {
      if (!this.isStarted) router.start(0);
      this.isStarted = true;
      work(router);
    });
    const cause = cutOff ?? router.failure?.cause;
    if (cause === undefined) return;
    const message = router.failure?.message;
    const saved = { ...knowledge(), ...(message && { message }) };
    throw new AgentError(`the agent "${router.agent.host.name}" failed ${where}: ${cause}`, saved, { routing });
  }

  /** The same on drawn tables, whose nodes go by their addresses. `view()` is the one that it was on. */
  attendInProbe(work: (router: SupervisedRouter) => void, view: () => View): void {
    const ids = (): string[] => Array.from({ length: view().count + 1 }, (_, address) => String(address));
    this.attend(work, () => knowledgeFrom(view(), 0, this.router.agent.settings.network, ids()), 'in the probe');
  }

  close(): void {
    this.router.agent.host.close?.();
  }
}
