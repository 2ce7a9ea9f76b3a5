import { resolve } from 'node:path';
import type { Command } from 'commander';
import { AgentError } from '../../contracts/agent/agent-error.js';
import { InputError, RunError } from '../../errors.js';
import type { CSettings } from '../../hosts/code/settings.js';
import type { Scenario, ScenarioInput } from '../../scenario/schema.js';
import { savingKnowledgeOnFailure } from '../agent-failure.js';
import { openScenario } from '../open-scenario.js';
import {
  allowExecOption,
  jsonOption,
  noCodeOption,
  repeated,
  type SharedFlags,
  setOption,
  share,
  wholeNumber,
} from '../options.js';
import { announceCode, note, print, printJson } from '../print.js';

interface CFlags extends SharedFlags {
  include?: string[];
  define?: string[];
  scenario?: string;
  stack?: boolean;
}

interface BuildFlags extends CFlags {
  cc?: string;
  ccFlag?: string[];
}

interface CheckFlags extends CFlags {
  against?: string;
  trials?: number;
  correlation?: number;
}

const EXAMPLES = `
Examples:
  wanet agent new mine.c
  wanet agent check mine.c
  wanet run scenario.yaml --agents so,nbo,./mine.c
  wanet agent new firmware.c --stack`;

const BUILD_EXAMPLES = `
A run compiles its agent by itself. Build one to see the warnings, to hand it on, or to run it as a program.

Examples:
  wanet agent build mine.c table.c -I include -D TABLE_SIZE=64
  wanet agent build mine.c --cc gcc --cc-flag=-O0
  wanet agent build mine.c --cc arm-linux-gnueabihf-gcc --cc-flag=-static --out mine-arm`;

const CHECK_EXAMPLES = `
Exits with 1 if a check fails.

Examples:
  wanet agent check mine.c
  wanet agent check mine.ts --against nbo-aged --correlation 0.5 --set channel.alpha=3
  wanet agent check "exec:qemu-arm ./mine-arm" --allow-exec --against ./mine.c
  wanet agent check firmware.c mac.c
  wanet agent check --scenario network.yaml`;

export function addAgentCommand(program: Command): void {
  const agent = program
    .command('agent')
    .description('start, compile and check your own routing code')
    .addHelpText('after', EXAMPLES);
  agent
    .command('new')
    .description('write a working agent or stack')
    .argument('<file>', 'a new .c, .cpp, .ts or .js file, or an .ino sketch')
    .option('--stack', "write a stack: a node's whole protocol on a packet radio")
    .addOption(jsonOption())
    .action(newCommand);
  withCOptions(agent.command('build').argument('[file]', 'a .c, .cpp, .ino, .ts or .js agent or stack'))
    .description('compile C to WebAssembly or to a program, or bundle a module')
    .option('-o, --out <path>', 'a file or a folder (default: beside the source)')
    .option('--cc <compiler>', 'build a program for exec: with this compiler')
    .option('--cc-flag <flag>', 'pass it one more argument (repeatable)', repeated)
    .addHelpText('after', BUILD_EXAMPLES)
    .action(buildCommand);
  withCOptions(agent.command('check').argument('[agent]', 'a path, a built-in name, or exec:PROGRAM'))
    .description('try an agent on edge cases and against the optimum, or a stack on reboots and broken frames')
    .option('--against <agent>', 'the agent to compare its choices with (default: nbo; on a packet radio, arrival)')
    .option('--trials <n>', 'random tables to measure on (default: 5000)', wholeNumber(1, 1_000_000))
    .option('--correlation <c>', 'between the known and the true channel (default: 1)', share)
    .addOption(allowExecOption())
    .addHelpText('after', CHECK_EXAMPLES)
    .action((file: string | undefined, sources: string[], flags: CheckFlags) =>
      savingKnowledgeOnFailure(undefined, () => checkCommand(file, sources, flags)),
    );
}

function withCOptions(command: Command): Command {
  return command
    .argument('[sources...]', 'more C or C++ files')
    .option('-I, --include <folder>', 'search it for headers (repeatable)', repeated)
    .option('-D, --define <name[=value]>', 'define a macro (repeatable)', repeated)
    .option('--scenario <file>', 'take the settings from it, and the code if none is named')
    .option('--stack', 'take it for a stack (default: told by its header or hooks)')
    .addOption(setOption())
    .addOption(noCodeOption())
    .addOption(jsonOption());
}

async function newCommand(file: string, { json, stack }: { json?: boolean; stack?: boolean }): Promise<void> {
  const { newAgent } = await import('../../hosts/authoring/new-agent.js');
  const { C_FOLDER } = await import('../../hosts/c/sources.js');
  const { newStackView, newView } = await import('../views/agent-view.js');
  newAgent(file, { stack });
  if (json) printJson({ file });
  else print((stack || file.endsWith('.ino') ? newStackView : newView)(file, C_FOLDER));
}

async function buildCommand(named: string | undefined, sources: string[], flags: BuildFlags): Promise<void> {
  const { file, stack } = await codeOf(named, flags);
  const { buildAgent } = await import('../../hosts/authoring/build-agent.js');
  const { buildView } = await import('../views/agent-view.js');
  const result = await buildAgent(file, {
    ...(await scenarioFrom(sources, flags)).routing.c,
    out: flags.out,
    cc: flags.cc,
    ccFlags: flags.ccFlag,
    stack,
    noCode: flags.noCode,
    onCode: announceCode,
  });
  if (result.warnings) note(result.warnings);
  if (flags.json) printJson(result);
  else print(buildView(result));
}

async function checkCommand(named: string | undefined, sources: string[], flags: CheckFlags): Promise<void> {
  const { file: agent, stack } = await codeOf(named, flags);
  if (process.stderr.isTTY) note(`Checking ${agent}…`);
  if (stack || (await namesStack(agent, sources, flags))) return checkStackCommand(agent, sources, flags);
  const { checkAgent } = await import('../../study/agent-check/check-agent.js');
  const { checkView } = await import('../views/agent-view.js');
  const scenario = await scenarioFrom(sources, flags);
  const result = await checkAgent(agent, { ...flags, onCode: announceCode, scenario });
  if (flags.json) printJson(result);
  else print(checkView(result));
  if (result.passed) return;
  const { name, knowledge } = result.checks.find((check) => check.knowledge) ?? {};
  if (knowledge) throw new AgentError(`the agent "${result.agent}" failed on: ${name}`, knowledge);
  throw new RunError(`the agent "${result.agent}" failed its check`);
}

/** Asked before it is known which radio the other keys are for. */
async function namesStack(agent: string, sources: string[], flags: CFlags): Promise<boolean> {
  const { isStack } = await import('../../hosts/authoring/is-stack.js');
  const set = flags.scenario ? flags.set : flags.set?.filter((setting) => /^routing\.c[.=]/.test(setting));
  return isStack(agent, (await scenarioFrom(sources, { ...flags, set })).routing.c, flags);
}

async function checkStackCommand(stack: string, sources: string[], flags: CheckFlags): Promise<void> {
  const foreign = (['against', 'trials', 'correlation'] as const).find((flag) => flags[flag] !== undefined);
  if (foreign) throw new InputError(`${stack} is a stack, and --${foreign} is for agents`);
  const { checkStack, STACK_CHECK_SCENARIO } = await import('../../study/agent-check/check-stack.js');
  const { stackCheckView } = await import('../views/agent-view.js');
  const scenario = await scenarioFrom(sources, flags, STACK_CHECK_SCENARIO);
  const onCheck = process.stderr.isTTY ? (name: string) => note(`  ${name}…`) : undefined;
  const result = await checkStack(stack, { ...flags, onCode: announceCode, onCheck, scenario });
  if (flags.json) printJson(result);
  else print(stackCheckView(result));
  if (!result.passed) throw new RunError(`the stack "${result.stack}" failed its check`);
}

/** The code that was named, or the scenario's own stack, or else its agent. `stack` is true where that is known. */
async function codeOf(named: string | undefined, flags: CFlags): Promise<{ file: string; stack?: boolean }> {
  if (named !== undefined) return { file: named, stack: flags.stack };
  if (!flags.scenario) throw new InputError('name the code, or give a --scenario that names it');
  const { stack, agent } = (await scenarioFrom([], flags)).routing;
  return stack === undefined || stack === 'geographic'
    ? { file: agent, stack: flags.stack }
    : { file: stack, stack: true };
}

/** The scenario, or the default one, with the command's own C files, folders and macros added. */
async function scenarioFrom(sources: string[], flags: CFlags, fallback?: ScenarioInput): Promise<Scenario> {
  const { withOverrides } = await import('../../scenario/overrides.js');
  const scenario = await openScenario(flags.scenario || undefined, flags.set, fallback);
  const { c } = scenario.routing;
  const defines = (flags.define ?? []).map((define) => /^([^=]*)=(.*)$/s.exec(define)?.slice(1) ?? [define, 1]);
  const merged: CSettings = {
    ...c,
    sources: [...(c?.sources ?? []), ...sources.map((path) => resolve(path))],
    include: [...(c?.include ?? []), ...(flags.include ?? []).map((path) => resolve(path))],
    defines: { ...c?.defines, ...Object.fromEntries(defines) },
  };
  return withOverrides(scenario, { 'routing.c': merged });
}
