import { grouped } from '../../files/output/counts.js';
import { unlistedCountOf } from '../../measure/packet/undelivered.js';
import type { PacketRunResult } from '../../measure/result.js';
import type { MessageExplanation } from '../../report/packet/explain-message.js';
import { describeStep, FATES, nodeNames, UNHEARD_LABEL } from '../../report/packet/words.js';
import { unheardSources } from '../../report/weak-spots.js';
import { columns } from '../print.js';

/** A node's id may be a stranger's, so it cannot steer the terminal. */
const tamed = (text: string): string => text.replace(/[^\P{Cc}\n]/gu, '?');

export function messageView({ message, source, destination, answer, steps, slotSeconds }: MessageExplanation): string {
  const named = steps.flatMap((step) =>
    step.event === 'sent' ? [step.node, step.to, ...step.arrivals.map(({ node }) => node)] : step.node,
  );
  const nameOf = nodeNames([source, destination, ...named].filter((id) => id !== null));
  const ends = [source !== null && ` from ${source}`, destination !== null && ` to ${destination}`];
  const rows = steps.map((step) => [
    (step.slot * slotSeconds).toFixed(6),
    String(step.slot),
    nameOf(step.node),
    ...describeStep(step, nameOf),
  ]);
  const table = rows.length > 0 ? `\n\n${columns([['Time, s', 'Slot', 'Node', 'What', 'Outcome'], ...rows])}` : '';
  return tamed(`Message ${message}${ends.filter(Boolean).join('')}.\n${answer.join('\n')}${table}`);
}

export function undeliveredView(result: PacketRunResult): string {
  const { undelivered, messages, perNode } = result;
  const [nameOf, unheard] = [nodeNames(perNode.map(({ id }) => id)), unheardSources(result)];
  const missing = undelivered.length + unlistedCountOf(result);
  if (missing === 0) return `No message is undelivered, of ${grouped(messages.generated)} made.`;
  const rows = undelivered.map(({ message, source, destination, bornSeconds, lastNode, hops, fate }) => [
    message,
    ...[source, destination].map(nameOf),
    bornSeconds.toFixed(6),
    nameOf(lastNode),
    String(hops),
    FATES[fate].label + (unheard.has(source) ? `: ${UNHEARD_LABEL}` : ''),
  ]);
  const rest =
    missing > rows.length ? `\n… and ${grouped(missing - rows.length)} more, which the result does not list` : '';
  return tamed(columns([['Message', 'From', 'To', 'Made, s', 'Last seen at', 'Hops', 'Fate'], ...rows]) + rest);
}
