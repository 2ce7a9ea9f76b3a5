/** What planning asks of a kind of radio. `ideal/` and `packet/` each answer it, and nothing else tells them apart. */

import type { Network } from '../../contracts/agent/agent.js';
import type { Place } from '../../files/input/place.js';
import type { CodePermissions } from '../../hosts/code/admit-code.js';
import type { FadingLaw } from '../../math/fading-law.js';
import type { FaultSpec } from '../../truth/faults/catalogue.js';
import type { PlannedFault } from '../../truth/faults/planned-fault.js';
import type { Site } from '../../truth/world/site.js';
import type { FilledScenario, Scenario } from '../schema.js';
import type { Assumptions } from './assumptions.js';
import type { SideDefaults } from './fill-defaults.js';
import type { AgentAssignment } from './plan-agents.js';
import type { Journey, PlannedTraffic } from './plan-traffic.js';
import type { Reach } from './split-network.js';

export interface PlanOptions extends CodePermissions {
  /** On a packet radio: this node stops and waits for a debugger. The nodes then run in the calling thread. */
  debugNode?: string | number;
}

export interface LaidOut {
  place: Place;
  /** As given, but for its radio's defaults. What it states is meant. */
  stated: Scenario;
  scenario: FilledScenario;
  site: Site;
  network: Network;
}

/** The part of a plan that both kinds of radio have. */
export interface SharedPlan extends Omit<LaidOut, 'stated' | 'place'>, AgentAssignment, PlannedTraffic {
  fadingLaw: FadingLaw;
  /** What nodes are told in place of `network` and `fadingLaw`. */
  assumed: Assumptions;
  interference: 'exact' | 'aggregated';
  faults: PlannedFault[];
  warnings: string[];
  /** Also holds for faults that are injected later. */
  noCode?: boolean;
}

export interface Side<OwnPlan = SharedPlan> {
  takesPacketFaults: boolean;
  /** Whether a message can be for any of several sinks, or for everyone. */
  takesSeveralEnds: boolean;
  /** The last that a run can have. */
  lastSlot: number;
  isInMetres(site: Site): boolean;
  /** Fills in what the layout depends on. */
  withRadioDefaults?(given: Scenario, equipment?: Site['equipment']): Scenario;
  defaultsOf(stated: Scenario, site: Site): SideDefaults;
  /** Whether summing all transmitters is as quick as grouping the far ones. */
  isSmall(scenario: Scenario, site: Site): boolean;
  /** The share of slots in which a neighbour transmits, as nodes are told it. */
  airShareOf(scenario: Scenario): number;
  reachOf(laidOut: LaidOut): Reach;
  /** Where the settings do not fit each other or the layout. */
  review(laidOut: LaidOut, flows: readonly Journey[]): (string | undefined)[];
  /** Why a fault cannot act on this radio, or on what runs on it. */
  whyInert(spec: FaultSpec, plan: OwnPlan): string | undefined;
  longestFrameSlots?(scenario: Scenario): number;
  complete(plan: SharedPlan, place: Place, options: PlanOptions, stated: Scenario): Promise<OwnPlan>;
}
