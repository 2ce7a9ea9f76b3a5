import { spawnSync } from 'node:child_process';
import { findProgram } from '../code/find-program.js';
import { isFile } from '../code/require-file.js';
import { type CallFrame, shortPath } from '../wasm/call-stack.js';

const TOOLS = ['addr2line', 'llvm-addr2line'];
const TIMEOUT_MS = 10_000;
const LINE = /^(?: \(inlined by\) )?(.+) at (\/.+):(\d+)/gm;
const GLUE = /\/(wanet_stack_stdio\.c|stack_stdio\/\w+\.h)$/;

/** The frames at these addresses of a program's file, where its debugging information and sources are at hand. */
export function nativeFrames(program: string, addresses: readonly bigint[]): CallFrame[] {
  const tool = TOOLS.map((name) => findProgram(name)).find(Boolean);
  if (!tool || addresses.length === 0 || !isFile(program)) return [];
  const args = ['-f', '-i', '-C', '-p', '-e', program, ...addresses.map((address) => `0x${address.toString(16)}`)];
  const { stdout } = spawnSync(tool, args, { encoding: 'utf8', timeout: TIMEOUT_MS });
  return [...(stdout ?? '').matchAll(LINE)]
    .filter(([, , file]) => !GLUE.test(file))
    .map(([, name, file, line]) => ({ name, place: `${shortPath(file)}:${line}` }));
}
