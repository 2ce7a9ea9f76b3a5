import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { isFolder } from '../code/require-file.js';

const MACHINE_OFFSET = 18;

/** By ELF's number for the processor: Node's name for it, and the emulator that runs it. */
const MACHINES: Record<number, { arch: string; emulator: string }> = {
  40: { arch: 'arm', emulator: 'qemu-arm' },
  62: { arch: 'x64', emulator: 'qemu-x86_64' },
  183: { arch: 'arm64', emulator: 'qemu-aarch64' },
  243: { arch: 'riscv64', emulator: 'qemu-riscv64' },
};

/** The words to put before a program that `cc` built, to run it here: none, unless it is for another processor. */
export function emulatorFor(program: string, cc: string): string[] {
  const bytes = readFileSync(program);
  const machine = bytes.toString('latin1', 0, 4) === '\x7fELF' && MACHINES[bytes.readUInt16LE(MACHINE_OFFSET)];
  if (!machine || machine.arch === process.arch) return [];
  // A dynamically linked program names its loader, which Debian keeps in a folder named as the cross compiler is.
  const libraries = `/usr/${basename(cc).replace(/-(gcc|g\+\+|cc)(-\d+)?$/, '')}`;
  return bytes.includes('/lib/ld-linux') && isFolder(libraries)
    ? [machine.emulator, '-L', libraries]
    : [machine.emulator];
}
