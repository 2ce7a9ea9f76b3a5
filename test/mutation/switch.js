/** Copied beside the mutated code. The environment carries the choice to workers and to other processes. */

export const state = { active: Number(process.env.WANET_MUTANT ?? -1), reached: new Uint8Array(1 << 16) };

export function isMutant(id) {
  state.reached[id] = 1;
  return id === state.active;
}
