import { readFileSync } from 'node:fs';
import { basename, extname } from 'node:path';
import { MODULE_EXTENSIONS } from '../agent/prepare-agent.js';
import { isCSource, projectOf, sourceReader } from '../c/sources.js';
import { admitCode, type CodePermissions } from '../code/admit-code.js';
import type { CSettings } from '../code/c-settings.js';
import { isCommand } from '../code/command.js';
import { isFile } from '../code/require-file.js';
import { hostSettingsSchema } from '../code/settings.js';
import { FramePipe } from '../process/frame-pipe.js';
import { Pipes } from '../process/pipes.js';
import { prepareProcess } from '../process/prepare-process.js';
import { BUILT_IN_STACKS } from '../stack/built-in-stacks.js';

const STACK_HOOK = /\bon(Message|Frame|RawFrame|Timer|Serial)\b/;

/** Tells a stack from an agent: by the header that it includes, the hooks that it names, or a program's greeting. */
export async function isStack(reference: string, c?: CSettings, permissions: CodePermissions = {}): Promise<boolean> {
  if (BUILT_IN_STACKS.has(reference)) return true;
  if (!isCommand(reference) && !isFile(reference)) return false;
  admitCode(reference, 'other', permissions);
  if (isCommand(reference)) return greetsAsStack(reference, permissions);
  const extension = extname(reference);
  if (extension === '.ino') return true;
  if (extension === '.wasm') return readFileSync(reference).includes('wanet_stack_');
  if (MODULE_EXTENSIONS.includes(extension)) return STACK_HOOK.test(readFileSync(reference, 'utf8'));
  if (!isCSource(reference)) return false;
  const project = projectOf(reference, c);
  const files = project.sources.map(sourceReader(project)).flatMap((contents) => [...contents.keys()]);
  return files.some((file) => basename(file) === 'wanet_stack.h');
}

async function greetsAsStack(reference: string, permissions: CodePermissions): Promise<boolean> {
  const { command, timeoutSeconds } = prepareProcess(reference, hostSettingsSchema.parse({}), {
    ...permissions,
    nodeCount: 1,
  });
  const pipes = await Pipes.open();
  try {
    const pipe = new FramePipe(pipes, command, timeoutSeconds);
    pipe.receive({ WSTK: [8, 8] }, pipe.deadlineMs());
    return true;
  } catch {
    return false;
  } finally {
    pipes.close();
  }
}
