/** The figures of a run that need no chart. */

import { hasEerSettled } from '../../measure/ideal/settling.js';
import type { RunResult } from '../../measure/result.js';
import { between, DROP_CAUSES, percentage, plural, shortened, significant, whole } from '../format.js';
import { type Content, type Html, html } from '../html.js';
import { tableCard, tile } from '../page.js';
import { PROGRESS_UNIT } from '../theme.js';
import { isForecastSplit } from '../weak-spots.js';
import { agentName, settingsOf } from './describe-scenario.js';

export function headlineTiles(result: RunResult): Html {
  const { scenario, adorp, eer, messages, drops, delaySlots, hops, knowledge, forwarding } = result;
  const causes = Object.entries(drops).flatMap(([cause, count]) =>
    count > 0 ? `${whole(count)} ${DROP_CAUSES[cause] ?? cause}` : [],
  );
  const trafficTiles = scenario.traffic.model !== 'none' && [
    tile(
      'eeR',
      significant(eer),
      PROGRESS_UNIT,
      hasEerSettled(scenario.traffic.model, messages)
        ? 'end to end'
        : `not settled: ${isForecastSplit(result) ? 'the network is split' : 'run for longer'}`,
    ),
    tile(
      'Delivered',
      whole(messages.delivered),
      `of ${plural(messages.generated, 'message')}`,
      ...(causes.length > 0 ? causes : ['none dropped']),
    ),
    tile('Median delay', whole(delaySlots.p50), 'slots', `${significant(hops.mean, 3)} hops on average`),
    forwarding &&
      forwarding.weighed > 0 &&
      tile(
        'Agent overridden',
        percentage(forwarding.overridden / forwarding.weighed),
        `of ${plural(forwarding.weighed, 'choice')}`,
        `weighed by ${scenario.routing.forwarding} forwarding`,
      ),
  ];
  return html`<dl class="tiles">
    ${tile('ADORP', significant(adorp.mean), PROGRESS_UNIT, `95%: ${between(adorp.ci95)}`)}
    ${trafficTiles}
    ${tile('Zone known', percentage(knowledge.coverage), 'of the true neighbours', `${percentage(knowledge.ghostShare)} of entries gone`)}
    ${tile('Knowledge age', significant(knowledge.meanAgeSlots, 3), 'slots on average', `gains off by ${significant(knowledge.gainErrorDb, 3)} dB`)}
  </dl>`;
}

export function detailTables({ scenario, flows, agents, agentFailures }: RunResult): Content {
  const costHeadings = agents.some(({ cost }) => cost)
    ? ['Instructions a decision', 'Most instructions', 'Memory a node (bytes)']
    : [];
  return [
    tableCard({
      title: 'Faults',
      caption: 'Slots count from 0, warm-up included.',
      headings: ['Fault', 'Settings', 'First slot', 'Last slot'],
      rows: scenario.faults.map((fault) => [
        fault.type,
        settingsOf(fault),
        whole(fault.from),
        fault.until === undefined ? 'the end' : whole(fault.until - 1),
      ]),
      textColumns: 2,
    }),
    tableCard({
      title: 'Flows',
      caption: 'Over the whole run. Delays and hops are those of the delivered messages.',
      headings: [
        'From',
        'To',
        'Made',
        'Delivered',
        'Dropped',
        'Median delay (slots)',
        '90% within (slots)',
        'Mean hops',
      ],
      rows: flows.map(({ from, to, generated, deliveryRatio, dropped, delaySlots, hops }) => [
        from,
        to,
        whole(generated),
        percentage(deliveryRatio),
        ...[dropped, delaySlots.p50, delaySlots.p90].map(whole),
        significant(hops.mean, 3),
      ]),
      textColumns: 2,
    }),
    (agents.length > 1 || costHeadings.length > 0) &&
      tableCard({
        title: 'Agents',
        caption: 'The routing code that the nodes run.',
        headings: ['Agent', 'Nodes', ...costHeadings],
        rows: agents.map(({ agent, nodes, cost }) => [
          agentName(agent),
          ...[nodes, cost?.meanInstructions, cost?.maxInstructions, cost?.memoryBytesPerNode]
            .slice(0, 1 + costHeadings.length)
            .map(whole),
        ]),
      }),
    tableCard({
      title: 'Nodes that their routing code crashed',
      caption: 'Slots count from 0, warm-up included.',
      headings: ['Node', 'Cause', 'Slot'],
      rows: agentFailures.map(({ node, cause, slot }) => [node, shortened(cause, 300), whole(slot)]),
      textColumns: 2,
    }),
  ];
}
