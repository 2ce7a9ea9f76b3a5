/** A rate control in C or C++, on the ABI of wanet_rate.h. */

import { basename } from 'node:path';
import type { RateControl, RateFacts, RateNode } from '../../contracts/stack/rate-control.js';
import { expectedGoodput } from '../../contracts/toolkit/goodput.js';
import { InputError, messageOf } from '../../errors.js';
import { compileToWasm } from '../c/compile-to-wasm.js';
import { isCSource } from '../c/sources.js';
import type { HostSettings, PrepareOptions } from '../code/settings.js';
import { type MeteredModule, meterModule } from '../wasm/meter-module.js';
import { NodeInstance } from '../wasm/node-instance.js';
import { readWasm, requireRoomFor, tryOut } from '../wasm/prepare-wasm.js';
import { Sandbox } from '../wasm/sandbox.js';
import type { Import } from '../wasm/wasi.js';

const ABI_VERSION = 1;
const UNHEARD = { snrDb: 0, ageUs: -1, correlation: 0 };

export interface PreparedWasmRateControl extends MeteredModule {
  kind: 'wasm';
  name: string;
}

class RateInstance extends NodeInstance {
  declare readonly surroundings: RateNode;

  rateOf(mbps: number): RateFacts {
    const rate = this.surroundings.rates.find((candidate) => candidate.mbps === mbps);
    if (!rate) throw new Error(`it asks about ${mbps} Mb/s, which is no rate of this radio`);
    return rate;
  }
}

const SERVICES: Record<string, Import<RateInstance>> = {
  wanet_rate_mbps: ({ surroundings }, index) => surroundings.rates[index]?.mbps ?? 0,
  wanet_rate_usual_mbps: ({ surroundings }) => surroundings.usualMbps,
  wanet_rate_address: ({ surroundings }) => surroundings.address,
  wanet_rate_now_us: ({ surroundings }) => surroundings.nowUs(),
  wanet_rate_random: ({ surroundings }) => surroundings.random(),
  wanet_rate_airtime_us: (node, mbps, bytes) => node.rateOf(mbps).airtimeUs(bytes >>> 0),
  wanet_rate_arrival_chance: (node, mbps, bytes, snrDb) => node.rateOf(mbps).arrivalChance(snrDb, bytes >>> 0),
  wanet_rate_goodput: (node, mbps, bytes, known, unknown) =>
    expectedGoodput(node.rateOf(mbps), bytes >>> 0, known, unknown),
};

export async function prepareWasmRateControl(
  file: string,
  { c = {}, instructionBudget }: HostSettings,
  { nodeCount }: PrepareOptions,
): Promise<PreparedWasmRateControl> {
  requireRoomFor(nodeCount, file);
  // The rest of routing.c builds the stack.
  const settings = { include: c.include, defines: c.defines, sanitize: c.sanitize };
  const bytes = isCSource(file) ? (await compileToWasm(file, settings)).bytes : readWasm(file);
  try {
    const services = Object.keys(SERVICES);
    const metered = meterModule(bytes, { instructionBudget, extraPages: 0, services, header: 'wanet_rate.h' });
    if (!metered.functions.includes('wanet_rate_choose'))
      throw new Error('missing export wanet_rate_choose. In C, include "wanet_rate.h" and define it there');
    const { version } = tryOut(new Sandbox(metered, SERVICES), metered, 'wanet_rate_abi_version');
    if (version !== ABI_VERSION) throw new Error(`its wanet_rate_abi_version must return ${ABI_VERSION}`);
    return { ...metered, kind: 'wasm', name: basename(file) };
  } catch (error) {
    throw new InputError(`${file}: ${messageOf(error)}`);
  }
}

export function openWasmRateControl(prepared: PreparedWasmRateControl): RateControl {
  const sandbox = new Sandbox(prepared, SERVICES);
  return {
    name: prepared.name,
    create(rateNode) {
      const node = new RateInstance(sandbox.instantiate(), rateNode);
      const call = (name: string, ...values: number[]): number =>
        sandbox.run(node, name, () => node.exports[name]?.(...values));
      sandbox.run(node, 'a constructor', () => node.construct());
      return {
        choose: ({ to, payloadBytes, attempt, reading: { snrDb, ageUs, correlation } = UNHEARD }) =>
          call('wanet_rate_choose', to, payloadBytes, attempt, snrDb, ageUs, correlation),
        onAttempt: ({ to, rateMbps, wasAcknowledged }) =>
          call('wanet_rate_attempted', to, rateMbps, Number(wasAcknowledged)),
        onReading: (from, snrDb) => call('wanet_rate_reading', from, snrDb),
      };
    },
  };
}
