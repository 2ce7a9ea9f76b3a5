import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { AgentError, type FailureContext } from '../contracts/agent/agent-error.js';
import { messageOf, RunError } from '../errors.js';
import { jsonText, writeWhole } from '../files/output/write-whole.js';
import { quoteForShell } from './print.js';

/** If routing code fails in `work`, saves the M_j that it had, in `folder` or a temporary one, and says how to replay it. */
export async function savingKnowledgeOnFailure(folder: string | undefined, work: () => Promise<void>): Promise<void> {
  try {
    await work();
  } catch (error) {
    if (!(error instanceof AgentError)) throw error;
    const file = join(folder ?? mkdtempSync(join(tmpdir(), 'wanet-')), 'failed-knowledge.json');
    try {
      writeWhole(file, jsonText(error.knowledge, 2));
    } catch (failure) {
      throw new RunError(`${error.message}\nIts M_j is not saved. ${messageOf(failure)}`);
    }
    throw new RunError(`${error.message}\nIts M_j is saved. Replay it with: ${replayCommand(file, error.context)}`);
  }
}

function replayCommand(file: string, { routing }: FailureContext): string {
  const { agent = 'AGENT', ...keys } = routing ?? {};
  const settings = Object.entries(keys).map(([key, value]) => `routing.${key}=${JSON.stringify(value ?? {})}`);
  const sets = settings.filter((setting) => !setting.endsWith('={}')).flatMap((setting) => ['--set', setting]);
  const permission = agent.startsWith('exec:') ? ['--allow-exec'] : [];
  return ['wanet', 'score', file, '--agent', agent, ...sets, ...permission].map(quoteForShell).join(' ');
}
