import type { Network } from '../contracts/agent/agent.js';
import { AgentError, type FailureContext } from '../contracts/agent/agent-error.js';
import type { Knowledge } from '../contracts/agent/knowledge.js';
import type { CodePermissions } from '../hosts/admit-code.js';
import { loadAgent } from '../hosts/load-agent.js';
import { prepareAgent } from '../hosts/prepare-agent.js';
import { runGuarded } from '../hosts/run-guarded.js';
import { SupervisedRouter } from '../hosts/supervised-router.js';
import { purposeKey, RandomStream } from '../math/random.js';
import { tuneThresholdDb } from '../scenario/plan/tune-threshold.js';
import type { Scenario } from '../scenario/schema.js';

export interface LoneRouterSetup extends CodePermissions {
  agent: string;
  network: Network;
  scenario: Pick<Scenario, 'routing' | 'seed'>;
  address?: number;
  onLog?(text: string): void;
}

/** One router outside any emulation: it is shown views, and hears nothing. Close it when done. */
export class LoneRouter {
  private isStarted = false;

  private constructor(
    readonly router: SupervisedRouter,
    readonly routing: Required<FailureContext>['routing'],
  ) {}

  static async open({
    agent,
    network,
    scenario,
    address = 0,
    onLog,
    ...permissions
  }: LoneRouterSetup): Promise<LoneRouter> {
    const { routing, seed } = scenario;
    const code = await prepareAgent(agent, routing, { ...permissions, nodeCount: 1 });
    const thresholdDb = routing.thresholdDb ?? (agent === 'threshold' ? tuneThresholdDb(network) : undefined);
    const loaded = await loadAgent(code, network, { ...routing, thresholdDb }, (_address, text) => onLog?.(text));
    return new LoneRouter(new SupervisedRouter(loaded, address, new RandomStream(purposeKey(seed, 'agent'))), {
      agent,
      options: routing.options,
      c: routing.c,
      thresholdDb,
    });
  }

  /** Runs `work` under the watchdog. If the router fails, the error names `knowledge()`, the M_j that it was on. */
  attend(work: (router: SupervisedRouter) => void, knowledge: () => Knowledge, where: string): void {
    const { router } = this;
    const cutOff = runGuarded([router.agent], () => {
      if (!this.isStarted) router.start(0);
      this.isStarted = true;
      work(router);
    });
    const cause = cutOff ?? router.failure?.cause;
    if (cause !== undefined)
      throw new AgentError(
        `the agent "${router.agent.host.name}" failed ${where}: ${cause}`,
        withMessage(knowledge(), router),
        {
          routing: this.routing,
        },
      );
  }

  close(): void {
    this.router.agent.host.close?.();
  }
}

function withMessage(knowledge: Knowledge, { failure }: SupervisedRouter): Knowledge {
  return failure?.message ? { ...knowledge, message: failure.message } : knowledge;
}
