import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../errors.js';
import { printable } from '../../files/output/terminal.js';
import type { RunResult } from '../../measure/result.js';
import { filterInSlots } from '../../measure/trace/timed-filter.js';
import type { EmulationOptions } from '../../runtime/emulation.js';
import { savingKnowledgeOnFailure } from '../agent-failure.js';
import { interruptSignal } from '../interrupt.js';
import { openScenario } from '../open-scenario.js';
import {
  allowExecOption,
  commaList,
  jsonOption,
  noCodeOption,
  type SecondsRange,
  type SharedFlags,
  type SlotRange,
  secondsRange,
  setOption,
  slotRange,
  workersOption,
} from '../options.js';
import { announceCode, note, print, printJson, quoteForShell, warn } from '../print.js';
import { type ProgressListener, withProgress } from '../progress.js';
import { isOnTerminal, paceFlag, type SerialFlag, serialFlag, serialOptions } from '../serial-flags.js';

interface RunFlags extends SharedFlags {
  agents?: string[];
  pcap?: string;
  debugNode?: string;
  pace?: number;
  serial?: SerialFlag[];
  trace?: boolean;
  traceNodes?: string[];
  traceSlots?: SlotRange;
  traceSeconds?: SecondsRange;
}

const EXAMPLES = `
Examples:
  wanet run lab.csv
  wanet run topologies/schemes.yaml --agents so,nbo,nn
  wanet run scenario.yaml --set mac.pTx=0.25 --set routing.agent=./mine.c --json
  wanet run scenario.yaml --out out/run --trace --trace-slots 1000..1200
  wanet run topologies/firmware-console.yaml --serial a --out out/talk

Ctrl-C keeps the result so far, marked as partial.`;

export function addRunCommand(program: Command): void {
  program
    .command('run')
    .description('emulate a scenario, or a bare layout with default settings')
    .argument('<file>', 'a scenario (YAML or JSON), a layout, or a saved result to run again')
    .addOption(setOption())
    .option('--agents <a,b>', 'run once for each agent, on the same seed, and show them side by side', commaList)
    .option('--out <dir>', 'save result.json there')
    .option('--pcap <file>', 'on a packet radio, save every frame for Wireshark')
    .option('--debug-node <id>', 'on a packet radio, stop that node and wait for a debugger')
    .option('--pace <times>', 'run no faster than this many times real time; with --serial the default is 1', paceFlag)
    .option(
      '--serial <node[=port]>',
      "join a node's serial line to the terminal, or to a port on 127.0.0.1",
      serialFlag,
    )
    .option('--trace', 'also save every decision, transmission and hop, as trace.msgpack')
    .option('--trace-nodes <a,b>', 'trace only these nodes', commaList)
    .option('--trace-slots <first..last>', 'trace only these slots', slotRange)
    .option('--trace-seconds <from..until>', 'the same in seconds, warm-up included', secondsRange)
    .addOption(workersOption())
    .addOption(allowExecOption())
    .addOption(noCodeOption())
    .addOption(jsonOption())
    .addHelpText('after', EXAMPLES)
    .action((file: string, flags: RunFlags) => savingKnowledgeOnFailure(flags.out, () => runCommand(file, flags)));
}

async function runCommand(file: string, flags: RunFlags): Promise<void> {
  const { out, agents, workers, allowExec, noCode, json, debugNode } = flags;
  const isTraced = flags.trace || flags.traceNodes || flags.traceSlots || flags.traceSeconds;
  if (isTraced && out === undefined) throw new InputError('a trace needs a folder: add --out DIR');
  if (agents && out !== undefined)
    throw new InputError('--out saves one run; to save several agents use wanet sweep --vary routing.agent=A,B');
  if (agents && flags.pcap !== undefined) throw new InputError('--pcap saves one run: leave out --agents');
  if (agents && flags.serial) throw new InputError('--serial joins one run: leave out --agents');
  const live = serialOptions(flags);
  // While a node waits for a debugger this thread stands still, so Ctrl-C must need no handler.
  const signal = debugNode === undefined ? interruptSignal() : undefined;
  const scenario = await openScenario(file, flags.set);
  const { run } = await import('../../runtime/run.js');
  const { compare } = await import('../../study/compare.js');
  const { TRACE_FILE_NAME } = await import('../../measure/trace/read-trace.js');
  const { resultsView, resultView } = await import('../views/result-view.js');
  const { expectationsView, requireHeld } = await import('../views/expectation-view.js');
  const onLog: EmulationOptions['onLog'] = ({ slot, seconds, node, text }) =>
    note(printable(`${seconds === undefined ? `slot ${slot}` : `${seconds.toFixed(6)} s`}, node ${node}: ${text}`));
  const options = {
    ...live,
    workers,
    allowExec,
    noCode,
    debugNode,
    signal,
    onCode: announceCode,
    onWarning: warn,
    onLog,
  };
  if (agents) {
    const results = await withProgress('slots', (onProgress) => compare(scenario, agents, { ...options, onProgress }));
    Object.values(results).forEach(warnIfPartial);
    if (json) printJson(results);
    else print(resultsView(results) + expectationsView(results));
    return requireHeld(Object.values(results).flatMap(({ expectations = [] }) => expectations));
  }
  const filter = { nodes: flags.traceNodes, ...flags.traceSlots, ...flags.traceSeconds };
  const trace = isTraced
    ? { file: join(out as string, TRACE_FILE_NAME), ...filterInSlots(filter, scenario.slotSeconds) }
    : undefined;
  if (out !== undefined) await checkFolder(out, isTraced ? undefined : join(out, TRACE_FILE_NAME));
  if (flags.serial && out === undefined && !json)
    note('To save the serial input and so repeat the run, add --out DIR.');
  const emulate = (onProgress?: ProgressListener): Promise<RunResult> =>
    run(scenario, { ...options, onProgress, trace, pcap: flags.pcap, outDir: out });
  const result = await (flags.serial?.some(isOnTerminal) ? emulate() : withProgress('slots', emulate));
  warnIfPartial(result);
  if (json) printJson(result);
  else print(resultView(result, file, flags.set) + expectationsView({ result }));
  if (out !== undefined) note(`Saved in ${out}. For a page to look at: wanet report ${quoteForShell(out)}`);
  requireHeld(result.expectations);
}

/** `unwrittenTrace` is where a trace would go, if this run makes none. */
async function checkFolder(out: string, unwrittenTrace: string | undefined): Promise<void> {
  const { isSweepFolder } = await import('../../study/sweep/study-file.js');
  if (isSweepFolder(out)) throw new InputError(`${out}: holds a sweep. Give the run a folder of its own`);
  if (unwrittenTrace && existsSync(unwrittenTrace))
    warn(`${unwrittenTrace} is from an earlier run, and stays as it is`);
}

function warnIfPartial({ partial, slots, scenario }: RunResult): void {
  if (partial) warn(`interrupted: the result is partial, from ${slots} of ${scenario.slots} measured slots`);
}
