/** What the C library imports, under any ABI. None of it reaches a file, the real clock or the network. */

import { C_MATH } from './c-math.js';
import { type Import, WASI } from './wasi.js';

export const SANITIZER_MODULE = 'wanet_sanitizer';

export const LIBRARY_IMPORTS: Record<string, Record<string, Import>> = {
  wanet: {
    wanet_assert_failed(node, condition, file, line) {
      throw new Error(`assertion failed: ${node.textAt(condition)} (${node.textAt(file)}:${line})`);
    },
  },
  wanet_math: mapValues(C_MATH, (compute) => (_node, x, y) => compute(x, y)),
  wasi_snapshot_preview1: WASI,
  [SANITIZER_MODULE]: {
    report(node, finding, accessBytes, isWrite) {
      const access = `${isWrite ? 'write' : 'read'} of ${accessBytes} byte${accessBytes === 1 ? '' : 's'}`;
      throw new Error(`the sanitizer found ${accessBytes ? `a ${access} ` : ''}${node.textAt(finding)}`);
    },
  },
};

export function isLibraryImport(module: string, name: string): boolean {
  return Object.hasOwn(LIBRARY_IMPORTS, module) && Object.hasOwn(LIBRARY_IMPORTS[module], name);
}

export function mapValues<From, To>(record: Record<string, From>, map: (value: From) => To): Record<string, To> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, map(value)]));
}
