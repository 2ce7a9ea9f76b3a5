/** `wanet/agent`: the contracts of agents and stacks, and the mathematics that the built-in agents are written with. */

export { type Point, wrapOffset } from '../../math/plane.js';
export { integrate } from '../../math/quadrature.js';
export { fromDecibels, interferenceBeyondDisc, pathGain, rateAt, toDecibels } from '../../math/radio.js';
export { tabulate } from '../../math/tabulate.js';
export type {
  Agent,
  AgentContext,
  Beacon,
  Network,
  Outcome,
  Reading,
  RoutedMessage,
  Router,
  View,
} from '../agent/agent.js';
export { BEACON_BYTES, DROP, HOLD, NO_RELAY } from '../agent/agent.js';
export type {
  RateAttempt,
  RateChooser,
  RateControl,
  RateFacts,
  RateNode,
  RateQuestion,
  RateReading,
} from '../stack/rate-control.js';
export type {
  Frame,
  Neighbour,
  OutgoingMessage,
  RadioFacts,
  RadioMode,
  RawFrame,
  RawOptions,
  RawSent,
  SendStatus,
  Sent,
  Stack,
  StackDropCause,
  StackHooks,
  StackNode,
  StackSetting,
  Tuning,
  TuningChange,
} from '../stack/stack.js';
export { EVERYONE, FLASH_BYTES } from '../stack/stack.js';
export type { Advice, Announcement, StackAgent } from '../stack/stack-agent.js';
export { AirtimeCosts } from './airtime-costs.js';
export { fadedArrival } from './faded-arrival.js';
export { checkRoom, type FrameFormat, frameFormat } from './frame-format.js';
export { type FaceWalk, isGabrielEdge, nextOnFace } from './gabriel-walk.js';
export { walkAfter, worthOfHop } from './geographic-rule.js';
export { distanceToZoneEdge, squaredDistanceBetween } from './geometry.js';
export { bestRate, expectedGoodput, goodputOf } from './goodput.js';
export { type NumericOption, type NumericOptions, numericOptions } from './numeric-options.js';
export { optimalRouter } from './optimal-router.js';
export { perNetwork } from './per-network.js';
export { rateOverPlane } from './rate-integral.js';
export { RecentKeys } from './recent-keys.js';
export { retryPauseUs } from './retry-pause.js';
export { type Guidance, RouteSearch } from './route-search.js';
export { ANY_SINK, endsAt, goalOf } from './sinks.js';
export { typicalInterference } from './typical-interference.js';
export { withAcks } from './with-acks.js';
export { withBroadcasts } from './with-broadcasts.js';
export { withPowerControl } from './with-power-control.js';
