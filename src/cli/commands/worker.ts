import { type Command, Option } from 'commander';
import { MAX_PARALLEL_RUNS } from '../../study/pool/limits.js';
import { interruptSignal } from '../interrupt.js';
import { wholeNumber } from '../options.js';
import { announceCode, note, warn } from '../print.js';

interface WorkerFlags {
  queue: string;
  workers?: number;
  allowCode?: boolean;
  allowExec?: boolean;
}

const EXAMPLES = `
Examples:
  wanet worker --queue redis://lab-server
  WANET_QUEUE_PASSWORD=… wanet worker --queue rediss://lab-server:6380/1 --workers 8 --allow-code

With --allow-code or --allow-exec, whoever can write to that Redis can run code as you.
Ctrl-C gives the runs under way back to the queue.`;

export function parallelRunsOption(meaning: string): Option {
  return new Option('--workers <n>', `${meaning} (default: one for each core)`).argParser(
    wholeNumber(0, MAX_PARALLEL_RUNS),
  );
}

export function queueOption(): Option {
  return new Option('--queue <url>', 'leave the runs to "wanet worker" through Redis, as redis://HOST:PORT');
}

export function addWorkerCommand(program: Command): void {
  program
    .command('worker')
    .description('take the runs of sweeps and hunts from a queue')
    .requiredOption('--queue <url>', 'the Redis server, as redis://HOST:PORT')
    .addOption(parallelRunsOption('runs at once, each in a process; 0 counts as 1'))
    .option('--allow-code', 'run the TypeScript, JavaScript and WebAssembly agents and the custom faults in jobs')
    .option('--allow-exec', 'let jobs start programs on this machine as routing agents')
    .addHelpText('after', EXAMPLES)
    .action(workerCommand);
}

async function workerCommand({ queue, ...options }: WorkerFlags): Promise<void> {
  const signal = interruptSignal();
  const { serveQueue } = await import('../../study/queue/serve-queue.js');
  await serveQueue(queue, {
    ...options,
    signal,
    onWarning: warn,
    onCode: (name) => announceCode(name, 'for a job from the queue'),
    onReady: ({ address, parallelRuns, build }) =>
      note(`Taking runs from ${address}, ${parallelRuns} at a time, with wanet ${build}.`),
    onJob: ({ id, state, error }) => note(`${state} ${id}${error === undefined ? '' : `: ${error}`}`),
  });
}
