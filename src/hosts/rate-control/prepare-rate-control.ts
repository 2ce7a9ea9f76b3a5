import { extname } from 'node:path';
import aarf from '../../../agents/rates/aarf.js';
import fixed from '../../../agents/rates/fixed.js';
import snr from '../../../agents/rates/snr.js';
import snrAged from '../../../agents/rates/snr-aged.js';
import type { RateControl } from '../../contracts/stack/rate-control.js';
import { InputError } from '../../errors.js';
import { suggest } from '../../files/input/suggest.js';
import { MODULE_EXTENSIONS } from '../agent/prepare-agent.js';
import { isCSource } from '../c/sources.js';
import { admitCode } from '../code/admit-code.js';
import { isCommand } from '../code/command.js';
import type { AgentHost } from '../code/host.js';
import { type HostSettings, isPath, type PrepareOptions } from '../code/settings.js';
import type { PreparedModule } from '../module/module-host.js';
import type { PreparedWasmRateControl } from './wasm-rate-control.js';

const BUILT_IN = new Map([fixed, aarf, snr, snrAged].map((control) => [control.name, control]));
const HOOKS = ['choose', 'onAttempt', 'onReading'];

/** A rate control's code, read, compiled and checked. It is plain data that msgpack can carry. */
export type PreparedRateControl = { kind: 'built-in'; name: string } | PreparedModule | PreparedWasmRateControl;

/** Its code, opened on one thread. Its hooks throw an Error whose message is the cause when the code fails. */
export type RateControlHost = RateControl & Pick<AgentHost, 'guard'>;

/** Runs once per run, on the main thread. Each host loads only when it is needed. */
export async function prepareRateControl(
  reference: string,
  settings: HostSettings,
  options: PrepareOptions,
): Promise<PreparedRateControl> {
  if (BUILT_IN.has(reference)) return { kind: 'built-in', name: reference };
  if (isCommand(reference)) throw new InputError('a rate control cannot be a program: give its .ts, .js, .c or .wasm');
  if (MODULE_EXTENSIONS.includes(extname(reference)))
    return (await import('../module/module-host.js')).prepareModule(reference, settings, options);
  if (isCSource(reference) || extname(reference) === '.wasm') {
    admitCode(reference, 'other', options);
    return (await import('./wasm-rate-control.js')).prepareWasmRateControl(reference, settings, options);
  }
  if (isPath(reference))
    throw new InputError(`${reference}: a rate control's file ends in .ts, .js, .c, .cpp or .wasm`);
  throw new InputError(`unknown rate control "${reference}". ${suggest(reference, [...BUILT_IN.keys()])}`);
}

/** Runs once on each thread that holds nodes. */
export async function openRateControl(prepared: PreparedRateControl): Promise<RateControlHost> {
  if (prepared.kind === 'built-in') return BUILT_IN.get(prepared.name) as RateControl;
  if (prepared.kind === 'wasm') return (await import('./wasm-rate-control.js')).openWasmRateControl(prepared);
  const { explainedHooks, openModuleWith } = await import('../module/module-host.js');
  return openModuleWith(prepared, (created, source) => {
    const own = Object(created) as Record<string, unknown>;
    if (!own.choose) throw new Error('create must return { choose(question) }');
    const stray = Object.keys(own).find((key) => /^on[A-Z]/.test(key) && !HOOKS.includes(key));
    if (stray) throw new Error(`a rate control has no hook ${stray}. ${suggest(stray, HOOKS)}`);
    return explainedHooks(own, HOOKS, source) as ReturnType<RateControl['create']>;
  });
}
