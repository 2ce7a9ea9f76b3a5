import type { Network } from '../../contracts/agent/agent.js';
import type { HostedRouter } from '../code/host.js';
import {
  FIXED_MINUS_INFINITY,
  FIXED_ONE,
  fixedDb,
  type Hook,
  readBeaconBytes,
  writeBeacon,
  writeOutcome,
  writeReading,
  writeRouting,
  writeView,
} from './abi.js';

/** One node's code on the ABI of wanet.h, by whichever route. */
export interface Firmware {
  /** Where a call's arguments go. `fill_beacon` leaves its bytes there. */
  argumentWords(): Int32Array;
  /** `slot` is the whole of a slot that the arguments hold, where only its low 32 bits fit. */
  call(hook: Hook, wordCount: number, slot?: number): number;
}

/** A router with just the hooks that the code has, so that the others cost nothing. */
export function firmwareRouter(firmware: Firmware, hooks: readonly Hook[], network: Network): HostedRouter {
  const callWithWord = (hook: Hook, word: number, slot?: number): void => {
    firmware.argumentWords()[0] = word;
    firmware.call(hook, 1, slot);
  };
  const router: HostedRouter = {};
  if (hooks.includes('choose')) {
    router.choose = (view) => firmware.call('choose', writeView(firmware.argumentWords(), view, 0, network), view.slot);
  }
  if (hooks.includes('route')) {
    router.route = (view, message) =>
      firmware.call('route', writeRouting(firmware.argumentWords(), view, message, network), view.slot);
  }
  if (hooks.includes('score')) {
    router.score = (view, index) => {
      const score = firmware.call('score', writeView(firmware.argumentWords(), view, index, network), view.slot);
      return score === FIXED_MINUS_INFINITY ? Number.NEGATIVE_INFINITY : score / FIXED_ONE;
    };
  }
  if (hooks.includes('on_start')) router.onStart = (slot) => callWithWord('on_start', slot, slot);
  if (hooks.includes('on_energy')) router.onEnergy = (power) => callWithWord('on_energy', fixedDb(power));
  if (hooks.includes('on_beacon')) {
    router.onBeacon = (beacon) =>
      firmware.call('on_beacon', writeBeacon(firmware.argumentWords(), beacon, network), beacon.slot);
  }
  if (hooks.includes('on_reading')) {
    router.onReading = (reading) =>
      firmware.call('on_reading', writeReading(firmware.argumentWords(), reading), reading.slot);
  }
  if (hooks.includes('on_outcome')) {
    router.onOutcome = (outcome) =>
      firmware.call('on_outcome', writeOutcome(firmware.argumentWords(), outcome), outcome.slot);
  }
  if (hooks.includes('fill_beacon')) {
    router.fillBeacon = (bytes) => {
      firmware.argumentWords().fill(0, 0, 2);
      firmware.call('fill_beacon', 0);
      readBeaconBytes(firmware.argumentWords(), bytes);
    };
  }
  return router;
}
