import { once } from 'node:events';
import type { Command } from 'commander';
import { InputError } from '../../errors.js';
import { MAX_PACKET_SLOTS } from '../../files/input/longest-run.js';
import { printableJson } from '../../files/output/terminal.js';
import type { ExplainedDecision } from '../../measure/trace/explain-decision.js';
import type { Trace } from '../../measure/trace/read-trace.js';
import { jsonOption, wholeNumber } from '../options.js';
import { columns, figure, print, printJson, warn } from '../print.js';

interface TraceFlags {
  node?: string;
  slot?: number;
  message?: string;
  undelivered?: boolean;
  knowledge?: boolean;
  jsonl?: boolean;
  json?: boolean;
}

const EXAMPLES = `
Examples:
  wanet trace out/run                                    what it holds
  wanet trace out/run --node 7 --slot 500                a decision: belief, truth and scores
  wanet trace out/run --node 7 --slot 500 --knowledge    its M_j, for wanet score
  wanet trace out/run --undelivered                      on a packet radio, the messages that did not arrive
  wanet trace out/run --message 3:0                      one message's way, and why it ended
  wanet trace out/run --jsonl > trace.jsonl              everything, as JSON Lines`;

export function addTraceCommand(program: Command): void {
  program
    .command('trace')
    .description('read a trace: count it, export it, or explain one decision or message')
    .argument('<path>', "a trace file, or a traced run's folder")
    .option('--node <id>', 'the node whose decision to show')
    .option(
      '--slot <n>',
      'its slot; a node that did not decide then shows its last decision before',
      wholeNumber(0, MAX_PACKET_SLOTS),
    )
    .option('--knowledge', 'print only that M_j, as wanet score reads it')
    .option('--message <name>', 'follow this message, named STREAM:SEQUENCE')
    .option('--undelivered', 'list the messages that did not arrive; it needs only a packet run’s folder')
    .option('--jsonl', 'print the header and every record as JSON Lines')
    .addOption(jsonOption())
    .addHelpText('after', EXAMPLES)
    .action(traceCommand);
}

async function messageCommand(path: string, { message, undelivered, json, ...others }: TraceFlags): Promise<void> {
  if ((message !== undefined && undelivered) || Object.keys(others).length > 0)
    throw new InputError('--message and --undelivered each stand alone, or with --json');
  const { explainMessage, readPacketResult } = await import('../../report/packet/explain-message.js');
  const { messageView, undeliveredView } = await import('../views/message-view.js');
  if (message !== undefined) {
    const explanation = explainMessage(path, message);
    explanation.warnings.forEach(warn);
    return json ? printJson(explanation) : print(messageView(explanation));
  }
  const result = readPacketResult(path);
  if (!result) throw new InputError(`${path}: --undelivered needs the folder of a run on a packet radio`);
  return json ? printJson(result.undelivered) : print(undeliveredView(result));
}

async function traceCommand(path: string, flags: TraceFlags): Promise<void> {
  if (flags.message !== undefined || flags.undelivered) return messageCommand(path, flags);
  const { node, slot, knowledge, jsonl, json } = flags;
  const asksDecision = node !== undefined || slot !== undefined || knowledge;
  if (asksDecision && (node === undefined || slot === undefined))
    throw new InputError('a decision needs both --node and --slot. For frames and log lines, use --message or --jsonl');
  if (asksDecision && jsonl) throw new InputError('--jsonl exports the whole trace; for one decision use --json');
  const { readTrace } = await import('../../measure/trace/read-trace.js');
  const { decisionAt } = await import('../../measure/trace/explain-decision.js');
  const { isPacketRadio } = await import('../../radios/catalogue.js');
  const trace = readTrace(path);
  try {
    if (node === undefined || slot === undefined)
      return await (jsonl ? exportLines(trace) : printCounts(trace, isPacketRadio(trace.header.scenario.radio), json));
    const decision = decisionAt(trace, node, slot);
    if (decision.slot !== slot)
      warn(
        `the trace has no decision of node ${node} in slot ${slot}; this is its last one before, in slot ${decision.slot}`,
      );
    if (knowledge || json) printJson(knowledge ? decision.knowledge : decision);
    else print(decisionView(decision));
  } finally {
    if (trace.cutOff) warn(trace.cutOff);
  }
}

async function exportLines(trace: Trace): Promise<void> {
  print(printableJson(trace.header));
  for (const record of trace.records()) {
    if (!process.stdout.write(`${printableJson(record)}\n`)) await once(process.stdout, 'drain');
  }
  if (trace.end) print(printableJson(trace.end));
}

function printCounts(trace: Trace, hasFrames: boolean, json: boolean | undefined): void {
  const records: Record<string, number> = { decision: 0, transmission: 0, message: 0 };
  let firstSlot: number | null = null;
  let lastSlot: number | null = null;
  for (const { type, slot } of trace.records()) {
    records[type] = (records[type] ?? 0) + 1;
    firstSlot ??= slot;
    lastSlot = slot;
  }
  const { version, ids, scenario } = trace.header;
  const seconds = (slot: number | null): string => ((slot ?? 0) * scenario.slotSeconds).toFixed(6);
  const span = hasFrames
    ? `${seconds(firstSlot)} to ${seconds(lastSlot)} s`
    : `slots ${figure(firstSlot)} to ${figure(lastSlot)}`;
  const counts = hasFrames
    ? `${records.frame ?? 0} frames, ${records.reception ?? 0} receptions, ${records.log ?? 0} log lines`
    : `${records.decision} decisions, ${records.transmission} transmissions, ${records.message} message events`;
  if (json) printJson({ version, nodes: ids.length, firstSlot, lastSlot, records, complete: trace.end !== undefined });
  else print(`${ids.length} nodes, ${span}: ${counts}`);
}

function decisionView({ node, slot, relay, agentRelay = relay ?? undefined, candidates }: ExplainedDecision): string {
  const isOverridden = agentRelay !== (relay ?? undefined);
  const choice = isOverridden
    ? `sent to ${relay}: its agent chose ${agentRelay}, and the forwarding rule overrode it`
    : `chose ${relay ?? 'no relay'}`;
  const rank = ({ score, belief }: ExplainedDecision['candidates'][number]): number =>
    score ?? (belief ? -1e300 : -1e301);
  const rows = candidates
    .toSorted((a, b) => rank(b) - rank(a))
    .map(({ id, belief, truth, score }) => [
      id,
      ...[score, belief?.distance, truth.distance, belief?.gain, truth.gain, belief?.ageSlots, belief?.correlation].map(
        (value) => figure(value, 3),
      ),
      [
        id === relay && '← relay',
        isOverridden && id === agentRelay && "← the agent's choice",
        !belief && 'unknown to the node',
        !truth.inZone && 'gone',
      ]
        .filter(Boolean)
        .join(', '),
    ]);
  const header = ['Neighbour', 'Score', 'Distance', '(true)', 'Gain', '(true)', 'Age', 'Correlation'];
  return `Node ${node} in slot ${slot} ${choice}.\n\n${columns([header, ...rows])}`;
}
