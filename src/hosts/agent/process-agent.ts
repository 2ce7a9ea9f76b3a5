import type { AgentContext } from '../../contracts/agent/agent.js';
import { InputError, messageOf, RunError } from '../../errors.js';
import { type AgentHost, type HostedRouter, HostLostError } from '../code/host.js';
import { Pipes } from '../process/pipes.js';
import type { PreparedProcess } from '../process/prepare-process.js';
import { type Hook, MAX_WORDS, networkWords } from './abi.js';
import { firmwareRouter } from './firmware-router.js';
import { Program } from './program.js';

const FRAME_TYPES: Record<Hook, string> = {
  choose: 'CHOS',
  route: 'ROUT',
  score: 'SCOR',
  on_start: 'STRT',
  on_beacon: 'BEAC',
  on_reading: 'READ',
  on_energy: 'ENRG',
  on_outcome: 'OUTC',
  fill_beacon: 'FILL',
};

export async function openProcess(prepared: PreparedProcess): Promise<AgentHost> {
  const pipes = await Pipes.open();
  try {
    return new ProcessHost(prepared, pipes);
  } catch (error) {
    pipes.close();
    if (error instanceof InputError) throw error;
    throw new RunError(`agent ${prepared.name} failed before it had greeted wanet: ${messageOf(error)}`);
  }
}

class ProcessHost implements AgentHost {
  readonly name: string;
  readonly #words = new Int32Array(MAX_WORDS);
  /** The one for all nodes; with a process per node, the first node's. */
  #ready: Program | undefined;
  #lost: HostLostError | undefined;

  constructor(
    private readonly prepared: PreparedProcess,
    private readonly pipes: Pipes,
  ) {
    this.name = prepared.name;
    this.#ready = new Program(pipes, prepared);
  }

  create(context: AgentContext): HostedRouter {
    const { perNode } = this.prepared;
    const program = this.#ready ?? new Program(this.pipes, this.prepared);
    if (perNode) this.#ready = undefined;
    const network = networkWords(context.network);
    this.#words.set(network);
    this.#call(program, 'NODE', context, network.length);
    const call = (hook: Hook, wordCount: number): number => this.#call(program, FRAME_TYPES[hook], context, wordCount);
    const router = firmwareRouter({ argumentWords: () => this.#words, call }, program.hooks, context.network);
    if (perNode) router.dispose = () => program.stop(true);
    return router;
  }

  close(): void {
    this.pipes.close();
  }

  #call(program: Program, type: string, context: AgentContext, wordCount: number): number {
    if (this.#lost) throw this.#lost;
    try {
      program.call(type, context, this.#words, wordCount);
      return this.#words[0];
    } catch (error) {
      program.stop(false);
      if (this.prepared.perNode) throw error;
      this.#lost = new HostLostError(messageOf(error));
      throw this.#lost;
    }
  }
}
