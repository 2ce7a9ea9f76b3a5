import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const BASE_MODULES = ['spectrum', 'propagation', 'mobility', 'network', 'core'];

/** Builds a workload of this folder. Returns the program, or undefined without ns-3. */
export function buildNs3(source, modules, folder) {
  const program = join(folder, 'ns3');
  const libraries = [...modules, ...BASE_MODULES].map((name) => `-lns3-${name}`);
  const flags = ['-std=c++17', '-O3', '-march=native', '-o', program];
  try {
    execFileSync('g++', [fileURLToPath(new URL(source, import.meta.url)), ...flags, ...libraries], { stdio: 'pipe' });
    return program;
  } catch {
    console.log(
      'ns-3 did not build (on Debian: apt-get install g++ libns3-dev libgsl-dev), so this is our side alone.',
    );
    return undefined;
  }
}
