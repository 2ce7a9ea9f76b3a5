import { suggest } from '../../files/input/suggest.js';
import { IS_AN_AGENT } from '../code/host.js';
import { explainedHooks, openModuleWith, type PreparedModule } from '../module/module-host.js';
import type { StackHost } from './stack-host.js';

const HOOKS = [
  'onStart',
  'onTimer',
  'onFrame',
  'onOverheard',
  'onSent',
  'onMessage',
  'onRawFrame',
  'onRawSent',
  'onSerial',
  'held',
];

/** A user's TypeScript or JavaScript stack. Every hook is optional, so a misspelt one would go unnoticed. */
export function openModuleStack(prepared: PreparedModule): Promise<StackHost> {
  return openModuleWith(prepared, (created, source) => {
    if (typeof created !== 'object' || created === null) throw new Error('create must return an object of hooks');
    const own = created as Record<string, unknown>;
    const stray = Object.keys(own).find((key) => /^on[A-Z]/.test(key) && !HOOKS.includes(key));
    if (stray) throw new Error(`a stack has no hook ${stray}. ${suggest(stray, HOOKS)}`);
    const hooks = explainedHooks(own, HOOKS, source);
    if (Object.keys(hooks).length === 0 && (own.choose || own.score || own.route)) throw new Error(IS_AN_AGENT);
    return hooks;
  });
}
