/**
 * Node 24 takes `**` from the system's C library, whose last bit differs from that of Node 20 and 22, and between
 * systems. This switches the process, threads included, back to V8's own. Every entry point imports it first.
 */

import { setFlagsFromString } from 'node:v8';

// V8 complains on standard error of a flag that it does not know.
if (process.versions.v8.startsWith('13.')) setFlagsFromString('--no-use-std-math-pow');
