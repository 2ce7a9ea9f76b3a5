import type { LocationService } from '../../contracts/batches/message.js';
import type { RateControl } from '../../contracts/stack/rate-control.js';
import { FLASH_BYTES } from '../../contracts/stack/stack.js';
import { loadAgent } from '../../hosts/agent/load-agent.js';
import type { LoadedAgent, SupervisedRouter } from '../../hosts/agent/supervised-router.js';
import type { LoadedStack } from '../../hosts/stack/stack-host.js';
import { SupervisedStack } from '../../hosts/stack/supervised-stack.js';
import { NO_WRAP } from '../../math/plane.js';
import { purposeKey, RandomStream, subkey } from '../../math/random.js';
import type { MessageMarks } from '../../measure/packet/message-marks.js';
import { RatePicker } from '../../node/packet/rate-picker.js';
import type { PacketNodeParts, PacketSettings } from '../../node/packet/state.js';
import { linkCurvesOf } from '../../scenario/plan/packet/link-curves.js';
import { factsOf, radioOn } from '../../scenario/plan/packet/packet-radio.js';
import type { NodeRadio } from '../../scenario/plan/packet/radio-groups.js';
import type { PacketPlan } from '../../scenario/plan/plan.js';
import { MessageBirths } from '../../truth/traffic/message-births.js';
import { nearestSink } from '../../truth/traffic/nearest-sink.js';
import { PacketSource, SaturatedSource } from '../../truth/traffic/packet-source.js';
import { schedulesFor } from '../../truth/traffic/schedule.js';

/** The part of the plan that a node may know. */
export function packetSettingsOf({
  scenario,
  assumed,
  site,
  sinks,
  hasBroadcasts,
  packet,
}: PacketPlan): PacketSettings {
  const { expirySlots } = scenario.knowledge;
  const radio = radioOn(site, packet.radio, packet.linkBudget);
  const { wakeSeconds = 0, retuneSeconds } = packet.radio;
  const slotsOf = (seconds: number): number => Math.ceil(seconds / radio.phy.slotSeconds - 1e-9);
  return {
    radio,
    facts: factsOf(packet.radio, packet.linkBudget),
    network: Object.freeze(assumed.network),
    fadingLaw: assumed.fadingLaw,
    period: site.period === NO_WRAP ? Number.POSITIVE_INFINITY : site.period,
    sinks: Object.freeze([...sinks]),
    hasBroadcasts,
    nodeCount: site.ids.length,
    queueFrames: packet.radio.queueFrames,
    sensesCarrier: packet.radio.cca !== 'off',
    expirySlots: expirySlots === 'never' ? Number.POSITIVE_INFINITY : expirySlots,
    wakeSlots: Math.max(0, slotsOf(wakeSeconds)),
    retuneSlots: retuneSeconds === undefined ? radio.phy.turnaroundSlots : Math.max(0, slotsOf(retuneSeconds)),
    flashBytes: scenario.routing.flashBytes ?? FLASH_BYTES,
    hasSerialInput: scenario.serial !== undefined,
    clockStartUs: Math.round(1e6 * (scenario.routing.clockStartSeconds ?? 0)),
  };
}

export function loadPacketAgent(plan: PacketPlan, index: number, log: LoadedAgent['log']): Promise<LoadedAgent> {
  const curves = linkCurvesOf(plan.scenario);
  return loadAgent(plan.agents[index].code, plan.assumed.network, plan.scenario.routing, log, curves);
}

export function equipPacketNodes(
  plan: PacketPlan,
  addresses: number[],
  stacks: ReadonlyMap<number, LoadedStack>,
  routerOf: (address: number) => SupervisedRouter,
  marks: MessageMarks,
  locations: LocationService,
  rateControl?: RateControl,
): Omit<PacketNodeParts, 'serial'>[] {
  const [macKey, stackKey, rateKey] = ['csma', 'stack', 'rate control'].map((purpose) =>
    purposeKey(plan.scenario.seed, purpose),
  );
  const scheduleOf = schedulesFor(plan);
  const sinksChange = plan.sinks.length > 1 && plan.scenario.mobility.model !== 'static';
  const births = new MessageBirths(plan);
  const { radio, linkBudget, nodeRadios, saturation } = plan.packet;
  const ownRadios = new Map<NodeRadio, PacketNodeParts['ownRadio']>();
  for (const own of new Set(nodeRadios))
    ownRadios.set(own, {
      tuning: own.tuning,
      staysAwake: own.staysAwake,
      facts: factsOf(radio, linkBudget, own.tuning),
    });
  const { rates = [] } = factsOf(plan.packet.radio, plan.packet.linkBudget);
  return addresses.map((address) => {
    const schedule = scheduleOf(address);
    const readdress = (destination: number, slot: number): number =>
      plan.sinks.includes(destination)
        ? (nearestSink(plan, address, (node) => locations.locate(node, slot)) as number)
        : destination;
    const source =
      schedule && new PacketSource(schedule, marks.messages, locations, sinksChange ? readdress : undefined);
    return {
      address,
      stack: new SupervisedStack(stacks.get(plan.packet.stackOf[address]) as LoadedStack, routerOf(address)),
      application: source && saturation ? new SaturatedSource(source, saturation.backlog) : source,
      ages: {
        lifetimeSlots: births.lifetimeSlots,
        ageSlots: (bytes, slot) => births.ageSlots(marks.idsAt(address, bytes), slot),
      },
      role: { sink: nearestSink(plan, address), relays: plan.packet.isRelay[address] },
      ratePicker: rateControl && new RatePicker(rateControl, rates, new RandomStream(subkey(rateKey, address))),
      macStream: new RandomStream(subkey(macKey, address)),
      stackStream: new RandomStream(subkey(stackKey, address)),
      ownRadio: ownRadios.get(nodeRadios[address]),
    };
  });
}
