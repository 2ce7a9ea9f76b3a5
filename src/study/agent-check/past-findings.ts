/** The sanitizer stops at its first finding, which may be harmless. So each kind of arithmetic is named once, then let pass. */

import type { CSettings } from '../../hosts/code/c-settings.js';

/** clang's names, and the words of agents/c/libc/sanitizer.c. */
const KINDS: [kind: string, finding: RegExp][] = [
  ['shift', /the sanitizer found a shift/],
  ['signed-integer-overflow', /the sanitizer found a signed overflow/],
  ['float-cast-overflow', /the sanitizer found a floating-point number/],
  ['bool', /the sanitizer found a bool/],
  ['builtin', /the sanitizer found a count of/],
  ['vla-bound', /the sanitizer found an array whose length/],
];

/** The settings of a build that goes on past this finding. Undefined if there is none. */
export function pastFinding(cause: string, settings: CSettings = {}): CSettings | undefined {
  const kind = KINDS.find(([, finding]) => finding.test(cause))?.[0];
  const [flag, { flags = [] }] = [`-fno-sanitize=${kind}`, settings];
  return kind && !flags.includes(flag) ? { ...settings, flags: [...flags, flag] } : undefined;
}
