/** What code on the ABI of wanet.h may ask of its node. */

import type { AgentContext } from '../../contracts/agent/agent.js';

export function randomWord(context: AgentContext): number {
  return Math.floor(context.random() * 2 ** 32) | 0;
}

export function optionWord({ options }: AgentContext, name: string, scale: number, fallback: number): number {
  if (!Object.hasOwn(options, name)) return fallback;
  const value = options[name];
  if (typeof value !== 'number' && typeof value !== 'boolean') {
    throw new Error(`wanet_option reads numbers and booleans, but routing.options.${name} is ${JSON.stringify(value)}`);
  }
  const word = Math.round(Number(value) * scale);
  if (word !== (word | 0)) throw new Error(`routing.options.${name} times ${scale} does not fit in an int32_t`);
  return word;
}
