import { isAbsolute, join } from 'node:path';
import type { BuildAgentResult } from '../../hosts/authoring/build-agent.js';
import { isCSource } from '../../hosts/c/sources.js';
import { formatCommand } from '../../hosts/code/command.js';
import type { AgentMeasures, CheckAgentResult, PacketAgentMeasures } from '../../study/agent-check/check-agent.js';
import type { CheckStackResult } from '../../study/agent-check/check-stack.js';
import type { PacketWorth, Worth } from '../../study/agent-check/measure-choices.js';
import { FAR_MESSAGE_NOTE } from '../../study/sample-messages.js';
import { columns, figure, interval, percent, percentInterval } from '../print.js';

export function newView(file: string, cFolder: string): string {
  const header = isCSource(file) ? ` It includes ${join(cFolder, 'wanet.h')}.` : '';
  return `Wrote ${file}.${header} Next:

  wanet agent check ${shellWord(dotted(file))}
  echo 'topology: { poisson: { meanNodes: 300 } }' > trial-network.yaml
  wanet run trial-network.yaml --agents ${shellWord(`so,nbo,${dotted(file)}`)}`;
}

export function newStackView(file: string, cFolder: string): string {
  const header = isCSource(file) ? ` Its calls are in ${join(cFolder, 'wanet_stack.h')}.` : '';
  return `Wrote ${file}.${header} Next:

  wanet agent check ${shellWord(dotted(file))}
  echo '{ radio: { model: ieee802154 }, channel: { alpha: 3 }, topology: { poisson: { meanNodes: 30, density: 0.0005 } } }' > trial-network.yaml
  wanet run trial-network.yaml --set ${shellWord(`routing.stack=${dotted(file)}`)} --pcap frames.pcap`;
}

export function buildView(result: BuildAgentResult): string {
  const { kind, file, bytes, compiler, hooks, memoryBytesPerNode, emulator = [] } = result;
  const lines = [`Wrote ${file}: ${figure(bytes)} bytes, by ${compiler}.`];
  if (hooks)
    lines.push(`Statics and constants: ${figure(memoryBytesPerNode)} bytes. Hooks: ${hooks.join(', ') || 'none'}.`);
  const setting = shellWord(
    `routing.${result.stack ? 'stack' : 'agent'}=${kind === 'program' ? formatCommand([...emulator, dotted(file)]) : dotted(file)}`,
  );
  return [...lines, `Use it with: --set ${setting}${kind === 'program' ? ' --allow-exec' : ''}`].join('\n');
}

export function checkView(result: CheckAgentResult): string {
  const { agent } = result;
  const measures = result.measures ?? result.packetMeasures;
  return measures ? `${checklistView(result)}\n\n${measuresView(agent, measures)}` : checklistView(result);
}

export function stackCheckView(result: CheckStackResult): string {
  if (!result.measures) return checklistView(result);
  const { nodes, seconds, framesSent, generated, delivered } = result.measures;
  const messages = generated > 0 ? `, and delivered ${delivered} of ${generated} messages` : '';
  return `${checklistView(result)}\n\nIn the ordinary run of ${figure(seconds)} s, ${nodes} nodes sent ${framesSent} frames${messages}.`;
}

function checklistView({ checks, notSanitized }: Pick<CheckAgentResult, 'checks' | 'notSanitized'>): string {
  // A cause may hold a call stack and a log, whose lines stay under the first.
  const rowsOf = (verdict: string, text: string): string[][] =>
    text.split('\n').map((line, index) => [index === 0 ? verdict : '', line]);
  return columns([
    ...checks.flatMap(({ name, passed, cause }) =>
      rowsOf(passed ? 'ok' : 'FAILED', cause ? `${name}: ${cause}` : name),
    ),
    ...(notSanitized ? rowsOf('skipped', `the sanitizer, as only its build failed: ${notSanitized}`) : []),
  ]);
}

function measuresView(agent: string, measures: AgentMeasures | PacketAgentMeasures): string {
  const { against, cost } = measures;
  const row = (name: string, worth: Worth | PacketWorth): string[] => {
    const [progress, share] =
      'adorp' in worth ? [worth.adorp, worth.shareOfSo] : [worth.metresPerFrame, worth.shareOfBest];
    return [name, figure(progress.mean), interval(progress.ci95), percent(share?.mean), percentInterval(share?.ci95)];
  };
  const [unit, best] = 'adorp' in measures ? ['ADORP', 'so'] : ['Metres a frame', 'the best'];
  const header = ['Agent', unit, '95% interval', `Share of ${best}`, '95% interval'];
  const lines = [
    columns([header, row(agent, measures), row(against.agent, against)]),
    '',
    ...(measures.routes ? [`In each table ${FAR_MESSAGE_NOTE}. Judge its routes by wanet run.`] : []),
    `It chooses as ${against.agent} does in ${percent(against.agreement)} of the tables.`,
    `A decision takes ${figure(cost.medianMicroseconds, 2)} µs here.`,
  ];
  if (cost.meanInstructions !== null) {
    lines.push(
      `It costs ${figure(cost.meanInstructions)} instructions (most ${figure(cost.maxInstructions)}), and ${figure(cost.memoryBytesPerNode)} bytes a node.`,
    );
  }
  return lines.join('\n');
}

function dotted(file: string): string {
  return isAbsolute(file) || /^\.\.?[/\\]/.test(file) ? file : `./${file}`;
}

function shellWord(word: string): string {
  return /^[\w./:=,-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
