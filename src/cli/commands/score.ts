import type { Command } from 'commander';
import { allowExecOption, jsonOption, noCodeOption, type SharedFlags, setOption } from '../options.js';
import { announceCode, columns, figure, note, print, printJson, warn } from '../print.js';

type ScoreFlags = SharedFlags & { agent: string };

const EXAMPLES = `
Examples:
  wanet trace out/run --node 7 --slot 500 --knowledge > mj.json
  wanet score mj.json --agent so
  wanet score mj.json --agent threshold --set routing.thresholdDb=0`;

export function addScoreCommand(program: Command): void {
  program
    .command('score')
    .description('score the neighbours in one saved M_j')
    .argument('<file>', 'JSON or YAML with network, position and neighbours')
    .option('--agent <agent>', 'a built-in name or a path', 'nbo')
    .addOption(setOption())
    .addOption(allowExecOption())
    .addOption(noCodeOption())
    .addOption(jsonOption())
    .addHelpText('after', EXAMPLES)
    .action(scoreCommand);
}

async function scoreCommand(file: string, { agent, set, json, ...permissions }: ScoreFlags): Promise<void> {
  const { loadKnowledge, score } = await import('../../study/score.js');
  const { parseOverrides } = await import('../../scenario/overrides.js');
  const knowledge = loadKnowledge(file);
  const result = await score(knowledge, agent, {
    overrides: parseOverrides(set),
    ...permissions,
    onCode: announceCode,
    onWarning: warn,
    onLog: note,
  });
  if (json) return printJson(result);
  const rows = knowledge.neighbours.map(({ id, x, y, gain, correlation }, index) => [
    String(id),
    ...[Math.hypot(x - knowledge.position.x, y - knowledge.position.y), gain, correlation, result.scores[index]].map(
      (value) => figure(value),
    ),
    id === result.relay ? '← relay' : '',
  ]);
  print(columns([['Neighbour', 'Distance', 'Gain', 'Correlation', 'Score'], ...rows]));
  if (result.thresholdDb !== undefined) print(`\nThreshold: ${result.thresholdDb} dB`);
  if (result.relay === null) print(result.dropped ? '\nNo relay: it drops the message.' : '\nNo relay.');
}
