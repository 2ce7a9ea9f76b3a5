import { counted, grouped } from '../../files/output/counts.js';
import { ratioOrNull } from '../../math/statistics.js';
import { UNSETTLED_EER } from '../../measure/ideal/settling.js';
import { type AgentResult, EER_STEPS, type IdealRunResult } from '../../measure/result.js';
import { describeAssumptions } from '../../scenario/plan/assumptions.js';
import { describeChannel } from '../../scenario/plan/channel-laws.js';
import { columns, figure, interval, percent, quoteForShell } from '../print.js';
import { breakdown, cutTable, spreadOf, starred, threadsOf } from './run-parts.js';

const MAX_STUCK_SHOWN = 5;

function settingOf({ nodes, slots, seed, scenario, network, partial }: IdealRunResult): string {
  const { channel, mac, knowledge } = scenario;
  const fading = describeChannel(scenario, figure).join(', ');
  const noise = network.snrDb === null ? 'no noise' : `SNR ${figure(network.snrDb)} dB at 1`;
  return [
    `${counted(nodes, 'node')}, ${grouped(slots)} slots${partial ? ' (partial)' : ''}, seed ${seed}`,
    `α ${channel.alpha}, p ${mac.pTx}, ${fading}, ${noise}, knowledge: ${knowledge.mode}, zone radius ${figure(network.zoneRadius)}`,
    ...describeAssumptions(scenario, figure),
  ].join('\n');
}

function agentOf({ agent, nodes, cost }: AgentResult): string {
  const name = `${agent} on ${counted(nodes, 'node')}`;
  if (!cost) return name;
  return `${name}: ${figure(cost.meanInstructions)} instructions a decision (most ${grouped(cost.maxInstructions)}), ${grouped(cost.memoryBytesPerNode)} bytes a node`;
}

function forwardingRows({ scenario, forwarding }: IdealRunResult): string[][] {
  if (!forwarding || scenario.traffic.model === 'none') return [];
  const { weighed, overridden, stuck } = forwarding;
  const rule = scenario.routing.forwarding;
  const named = stuck.slice(0, MAX_STUCK_SHOWN).map(({ node }) => node);
  const weighing =
    weighed > 0 ? `: weighed ${counted(weighed, 'choice')} of the agent, and overrode ${grouped(overridden)}` : '';
  const places = `${counted(stuck.length, 'node')}: ${named.join(', ')}${stuck.length > named.length ? ', …' : ''}`;
  return [['Forwarding', rule + weighing], ...(stuck.length > 0 ? [['', `messages are stuck at ${places}`]] : [])];
}

/** Only where eeR should come near ADORP. */
function accountRows({ scenario, adorp: { mean }, eerSettled, eerAccount }: IdealRunResult): string[][] {
  if (scenario.traffic.model !== 'saturated' || !eerSettled || !eerAccount || !mean) return [];
  const steps = EER_STEPS.map((step) => `${step} ${percent(eerAccount[step] / mean, 0)}`);
  return [['', `from ADORP: ${steps.join(', ')}`]];
}

function trafficRows(result: IdealRunResult): string[][] {
  const { scenario, eer, eerSettled, messages, drops, delaySlots, hops } = result;
  if (scenario.traffic.model === 'none') return [];
  const dropped = `${grouped(messages.dropped)} dropped${breakdown(drops)}`;
  return [
    ['eeR', eerSettled === false ? `${figure(eer)}  (${UNSETTLED_EER})` : figure(eer)],
    ...accountRows(result),
    [
      'Messages',
      `${grouped(messages.generated)} made: ${grouped(messages.delivered)} delivered, ${grouped(messages.inNetwork)} in the network, ${dropped}`,
    ],
    ...(messages.inNetwork > messages.delivered
      ? [['', 'Most have not arrived, so delay and hops also depend on the length of the run']]
      : []),
    ...(messages.delivered > 0
      ? [
          ['Delay, slots', spreadOf(delaySlots)],
          ['Hops', spreadOf(hops)],
        ]
      : []),
  ];
}

function flowTable({ flows }: IdealRunResult): string[] {
  const rows = flows.map(({ from, to, generated, deliveryRatio, delaySlots, hops }) => [
    `${from} → ${to}`,
    grouped(generated),
    percent(deliveryRatio),
    ...[delaySlots.p50, delaySlots.p90, delaySlots.p99].map((slots) => figure(slots)),
    figure(hops.mean, 3),
  ]);
  return cutTable('flows', ['Flow', 'Made', 'Delivered', 'Delay p50', 'p90', 'p99', 'Hops'], rows);
}

export function runView(result: IdealRunResult): string {
  const { adorp, knowledge, timing, meanDecisionLagSlots } = result;
  const rows = [
    ...result.agents.map((agent) => ['Agent', agentOf(agent)]),
    ...(meanDecisionLagSlots === null ? [] : [['Decision lag', `${figure(meanDecisionLagSlots, 3)} slots`]]),
    ['ADORP', `${figure(adorp.mean)}  (95%: ${interval(adorp.ci95)})`],
    ...trafficRows(result),
    ...forwardingRows(result),
    ['Knowledge', `${percent(knowledge.coverage)} of the zone, ${figure(knowledge.meanAgeSlots, 3)} slots old`],
    ['', `gains off by ${figure(knowledge.gainErrorDb, 3)} dB, positions by ${figure(knowledge.positionError, 3)}`],
    [
      'Speed',
      `${figure(timing.nodeSlotsPerSecond)} node-slots/s on ${threadsOf(timing.workers)}, ${result.interference} interference`,
    ],
    ['Fingerprint', result.fingerprint],
  ];
  return [settingOf(result), columns(rows), ...flowTable(result)].join('\n\n');
}

export function comparisonView(results: Record<string, IdealRunResult>): string {
  const [[firstAgent, first]] = Object.entries(results);
  const hasTraffic = first.scenario.traffic.model !== 'none';
  const hasLag = Object.values(results).some(({ meanDecisionLagSlots }) => meanDecisionLagSlots !== null);
  const header = [
    'Agent',
    'ADORP',
    '95% interval',
    `Share of ${firstAgent}`,
    ...(hasTraffic ? ['eeR', 'Delivered', 'Mean hops', 'Median delay'] : []),
    ...(hasLag ? ['Decision lag, slots'] : []),
  ];
  const rows = Object.entries(results).map(
    ([agent, { adorp, eer, eerSettled, messages, hops, delaySlots, partial, meanDecisionLagSlots }]) => [
      partial ? `${agent} (partial)` : agent,
      figure(adorp.mean),
      interval(adorp.ci95),
      percent(adorp.mean === null ? null : ratioOrNull(adorp.mean, first.adorp.mean ?? 0)),
      ...(hasTraffic
        ? [
            starred(eer, eerSettled),
            `${grouped(messages.delivered)} of ${grouped(messages.generated)}`,
            figure(hops.mean, 3),
            figure(delaySlots.p50),
          ]
        : []),
      ...(hasLag ? [figure(meanDecisionLagSlots ?? 0, 3)] : []),
    ],
  );
  const isStarred = Object.values(results).some(({ eerSettled }) => eerSettled === false);
  return `${settingOf(first)}\n\n${columns([header, ...rows])}${isStarred ? `\n\n* eeR has ${UNSETTLED_EER}` : ''}`;
}

/** Saturated sources are the paper's setting. On a user's own site, their backlog looks like a broken network. */
export function saturationNote({ scenario, messages }: IdealRunResult, file: string, settings: string[] = []): string {
  const isBacklogged = scenario.traffic.model === 'saturated' && messages.inNetwork > 0;
  if (!isBacklogged || scenario.topology.poisson) return '';
  const kept = settings.filter((setting) => !/^traffic(?:\.model)?=/.test(setting));
  const flags = [...kept, 'traffic.model=poisson'].map((setting) => `--set ${quoteForShell(setting)}`);
  return [
    '\n\nThe sources are saturated: they make messages as fast as they can, to measure capacity, so most wait in queues.',
    `For light traffic: wanet run ${quoteForShell(file)} ${flags.join(' ')}`,
  ].join('\n');
}
