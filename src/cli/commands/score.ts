import type { Command } from 'commander';
import { openScenario } from '../open-scenario.js';
import { allowExecOption, jsonOption, noCodeOption, type SharedFlags, setOption } from '../options.js';
import { announceCode, columns, figure, note, print, printJson, warn } from '../print.js';

type ScoreFlags = SharedFlags & { agent: string; scenario?: string };

const EXAMPLES = `
Examples:
  wanet trace out/run --node 7 --slot 500 --knowledge > mj.json
  wanet score mj.json --agent so
  wanet score mj.json --agent threshold --set routing.thresholdDb=0
  wanet score mj.json --agent arrival --scenario network.yaml`;

export function addScoreCommand(program: Command): void {
  program
    .command('score')
    .description('score the neighbours in one saved M_j')
    .argument('<file>', 'JSON or YAML with network, position and neighbours')
    .option('--agent <agent>', 'a built-in name or a path', 'nbo')
    .option(
      '--scenario <file>',
      "take the radio's error curve and the routing keys from it, and the agent if none is named",
    )
    .addOption(setOption())
    .addOption(allowExecOption())
    .addOption(noCodeOption())
    .addOption(jsonOption())
    .addHelpText('after', EXAMPLES)
    .action(scoreCommand);
}

async function scoreCommand(file: string, flags: ScoreFlags, command: Command): Promise<void> {
  const { agent: named, scenario: scenarioFile, set, json, ...permissions } = flags;
  const { loadKnowledge, score } = await import('../../study/score.js');
  const { parseOverrides } = await import('../../scenario/overrides.js');
  const knowledge = loadKnowledge(file);
  const scenario = scenarioFile === undefined ? undefined : await openScenario(scenarioFile, []);
  const agent = scenario && command.getOptionValueSource('agent') === 'default' ? scenario.routing.agent : named;
  const result = await score(knowledge, agent, {
    scenario,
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
