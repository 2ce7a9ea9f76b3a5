/** What wanet_stack.h lets firmware call. The arguments are read in the order of the C function's. */

import { REGISTER } from '../../contracts/batches/primitives.js';
import { STACK_DROP_CAUSES, type StackNode } from '../../contracts/stack/stack.js';
import type { Point } from '../../math/plane.js';
import { optionWord, randomWord } from '../agent/services.js';
import { type Arguments, READ_AGAIN, thousandths, toWord } from './firmware-abi.js';
import type { Microcontroller, Service } from './microcontroller.js';
import type { SerialBuffer } from './serial-buffer.js';
import { arrivalBytes, readTuningArgument, tuningBytes } from './tuning-abi.js';

/** The bits of wanet_set_radio, from the lowest. */
const MODE_BITS = ['isOn', 'overhears', 'isRaw', 'readsHeaders', 'acknowledges'] as const;

/** UINT64_MAX, as a number. */
const AT_ONCE = 2 ** 64;

type Call = (node: StackNode, args: Arguments) => unknown;

const plain = (call: Call): Service => ({ call: (mcu, args) => call(mcu.node, args) });
const timed = (call: Call): Service => ({ ...plain(call), isTimed: true });
const register = (call: Call, bit?: number): Service => ({ ...timed(call), register: bit, waits: (mcu) => mcu.read() });
const waiting = (waits: Service['waits']): Service => ({ isTimed: true, waits });
const sending = (send: (node: StackNode, args: Arguments) => boolean): Service => ({
  isTimed: true,
  call(mcu, args) {
    const isTaken = send(mcu.node, args);
    if (isTaken) mcu.endSpin();
    return Number(isTaken);
  },
});

/** Only a look that finds nothing counts towards a spin. */
const serialRegister = (read: (serial: SerialBuffer) => number): Service => ({
  isTimed: true,
  waits: (mcu) => mcu.serial.length === 0 && mcu.read(),
  call: ({ serial }) => read(serial),
});
const awaitsInput = ({ node, serial, held }: Microcontroller): boolean =>
  node.hasSerialInput && serial.length === 0 && !held;

const bytesOf = (values: Int32Array | Float64Array): Uint8Array => new Uint8Array(values.buffer);
const durationWord = (us: number): number => Math.min(Math.ceil(us), 2 ** 32 - 1);
const pointBytes = ({ x, y }: Point): Uint8Array => bytesOf(Float64Array.of(x, y));

/** An idle loop may call these. They take no arguments. */
export const POLLED_SERVICES = ['wanet_now_us', 'wanet_is_receiving', 'wanet_is_channel_busy', 'wanet_channel_dbm'];

export const FIRMWARE_SERVICES: Record<string, Service> = {
  wanet_address: plain((node) => node.address),
  wanet_sink: plain((node) => node.sink ?? -1),
  wanet_is_sink: plain((node, args) => Number(node.sinks.includes(args.int()))),
  wanet_relays: plain((node) => Number(node.relays)),
  wanet_has_broadcasts: plain((node) => Number(node.hasBroadcasts)),
  wanet_random: { call: (mcu) => randomWord(changing(mcu)) },
  wanet_option: plain((node, args) => optionWord(node, args.text(), args.int(), args.int())),
  wanet_option_text: plain(optionText),
  wanet_flash_bytes: plain((node) => node.flash.length),
  wanet_flash_read: plain((node, args) => {
    const [offset, write, length] = [args.int(), args.output(), args.int()];
    write(flashAt(node, offset, length));
  }),
  wanet_flash_write: timed((node, args) => {
    const [offset, bytes] = [args.int(), args.bytes()];
    flashAt(node, offset, bytes.length).set(bytes);
  }),
  wanet_position: plain((node, args) => args.output()(pointBytes(node.position()))),

  wanet_now_us: { isTimed: true, waits: (mcu) => mcu.read(), call: (mcu) => BigInt(mcu.readClock()) },
  wanet_set_timer: timed((node, args) => node.setTimer(args.int() >>> 0, args.time())),
  wanet_cancel_timer: timed((node, args) => node.cancelTimer(args.int() >>> 0)),
  wanet_wait_until: waiting((mcu, args) => mcu.waitUntil(args.time())),
  wanet_yield: waiting((mcu) => mcu.spin()),
  wanet_spin_until: waiting((mcu, args) => mcu.spinUntil(args.time())),
  wanet_idle: waiting((mcu, args) => mcu.idle(args.int() !== 0)),
  wanet_trial: { call: (mcu, args) => Number(mcu.noteTrial(args.int())) },
  wanet_mask_hooks: waiting((mcu, args) => mcu.mask(args.int() !== 0)),

  wanet_send: sending((node, args) => node.send(args.int(), args.bytes())),
  wanet_send_tuned: sending((node, args) => node.send(args.int(), args.bytes(), readTuningArgument(args))),
  wanet_ack_signal: {
    call({ sent }, args) {
      if (!sent) throw new Error('wanet_ack_signal is for wanet_stack_sent');
      const { ackRssiDbm, ackSnrDb } = sent;
      if (ackRssiDbm === undefined || ackSnrDb === undefined) return 0;
      args.output()(bytesOf(Int32Array.of(thousandths(ackRssiDbm), thousandths(ackSnrDb))));
      return 1;
    },
  },
  wanet_neighbours: plain(neighbours),
  wanet_airtime_us: plain(({ radio }, args) => durationWord(radio.airtimeUs(args.int() >>> 0))),
  wanet_tuned_airtime_us: plain(({ radio }, args) =>
    durationWord(radio.airtimeUs(args.int() >>> 0, readTuningArgument(args))),
  ),

  wanet_describe_radio: plain(({ radio }, args) => {
    const levels = [radio.txPowerDbm, radio.noiseFloorDbm, radio.leastSnrDb].map(thousandths);
    args.output()(bytesOf(Int32Array.of(radio.maxPayloadBytes, radio.maxRawBytes, Number(radio.hasAcks), ...levels)));
  }),
  wanet_powers_millidbm: plain(({ radio: { powersDbm = [] } }, args) => {
    const [write, most] = [args.output(), args.int() >>> 0];
    write(bytesOf(Int32Array.from(powersDbm.slice(0, most), thousandths)));
    return powersDbm.length;
  }),
  wanet_max_snr_millidb: plain(({ radio }) => thousandths(radio.maxSnrDb ?? Number.POSITIVE_INFINITY)),
  wanet_set_radio: timed((node, args) => {
    const mode = args.int();
    if (mode >>> MODE_BITS.length) throw new Error(`wanet_set_radio has no mode ${mode}`);
    node.setRadio(Object.fromEntries(MODE_BITS.map((key, bit) => [key, Boolean(mode & (1 << bit))])));
  }),
  wanet_set_pan_id: timed((node, args) => node.setAddresses({ panId: args.int() })),
  wanet_set_short_address: timed((node, args) => node.setAddresses({ shortAddress: args.int() })),
  wanet_set_long_address: timed((node, args) => {
    const [high, low] = [BigInt(args.int() >>> 0), BigInt(args.int() >>> 0)];
    node.setAddresses({ longAddress: (high << 32n) | low });
  }),
  wanet_duty_wait_us: register((node, args) => Math.min(node.dutyWaitUs(args.int() >>> 0), 2 ** 32 - 1)),
  wanet_raw_airtime_us: plain(({ radio }, args) =>
    durationWord(radio.rawAirtimeUs(args.int() >>> 0, readTuningArgument(args))),
  ),
  wanet_send_raw: sending((node, args) => node.sendRaw(args.bytes())),
  wanet_send_raw_at: sending((node, args) => {
    const [bytes, atUs] = [args.bytes(), args.time()];
    return node.sendRaw(bytes, { ...readTuningArgument(args), atUs: atUs === AT_ONCE ? undefined : atUs });
  }),
  wanet_was_late: {
    call({ invocation: { isLate } }) {
      if (isLate === undefined) throw new Error('wanet_was_late is for wanet_stack_raw_sent');
      return Number(isLate);
    },
  },
  wanet_tune: timed((node, args) => node.tune(readTuningArgument(args) ?? {})),
  wanet_get_tuning: plain((node, args) => args.output()(tuningBytes(node.tuning))),
  wanet_get_arrival: {
    call({ invocation: { frame } }, args) {
      if (!frame) throw new Error('wanet_get_arrival is for a hook that is given a wanet_frame');
      args.output()(arrivalBytes(frame));
    },
  },
  wanet_channel_dbm: register((node) => toWord(node.channelDbm()), REGISTER.channelDbm),
  wanet_is_channel_busy: register((node) => Number(node.isChannelBusy()), REGISTER.isBusy),
  wanet_is_receiving: register((node) => Number(node.isReceiving()), REGISTER.isReceiving),

  wanet_deliver: timed((node, args) => node.deliver(new Uint8Array(args.bytes()))),
  wanet_destination_position: {
    call({ message }, args) {
      if (!message) throw new Error('wanet_destination_position is for wanet_stack_message');
      args.output()(pointBytes(message));
    },
  },
  wanet_drop: timed((node, args) => {
    const [bytes, code] = [new Uint8Array(args.bytes()), args.int()];
    if (!STACK_DROP_CAUSES[code]) throw new Error(`wanet_drop has no cause ${code}`);
    node.drop(bytes, STACK_DROP_CAUSES[code]);
  }),
  wanet_mark: timed((node, args) => node.mark(args.bytes(), args.bytes())),
  wanet_message_age_us: timed((node, args) => {
    const ageUs = node.messageAgeUs(args.bytes());
    if (ageUs !== undefined) args.output()(new Uint8Array(BigUint64Array.of(BigInt(ageUs)).buffer));
    return Number(ageUs !== undefined);
  }),
  wanet_is_expired: timed((node, args) => Number(node.isExpired(args.bytes()))),
  wanet_hold: {
    call({ held }, args) {
      if (!held) throw new Error('wanet_hold is for wanet_stack_held');
      held.push(new Uint8Array(args.bytes()));
    },
  },
  wanet_serial_available: serialRegister((serial) => serial.length),
  wanet_serial_peek: serialRegister((serial) => serial.peek()),
  wanet_serial_read: serialRegister((serial) => serial.read()),
  wanet_serial_write: { call: ({ node }, args) => node.writeSerial(args.bytes()) },
  /** Standard input, a byte at a time, so that the C library keeps none from the calls above. */
  wanet_read: {
    isTimed: true,
    waits: (mcu) => awaitsInput(mcu) && mcu.waitUntil(Number.POSITIVE_INFINITY),
    call: (mcu) => (awaitsInput(mcu) ? READ_AGAIN : mcu.serial.read()),
  },
  wanet_report: plain((node, args) => node.report(args.text(), args.double())),
  wanet_assert: plain((node, args) => node.assert(args.int(), args.text())),
  wanet_log: plain((node, args) => node.log(args.text())),
};

function changing({ held, node }: Microcontroller): StackNode {
  if (held) throw new Error('wanet_stack_held must change nothing');
  return node;
}

function optionText({ options }: StackNode, args: Arguments): number {
  const [name, write, size] = [args.text(), args.output(), args.int() >>> 0];
  if (!Object.hasOwn(options, name)) return -1;
  const value = options[name];
  if (typeof value !== 'string') throw new Error(`routing.options.${name} is ${JSON.stringify(value)}, and no text`);
  const bytes = Buffer.from(value);
  if (size > 0) write(Buffer.concat([bytes.subarray(0, size - 1), Uint8Array.of(0)]));
  return bytes.length;
}

function flashAt({ flash }: StackNode, offset: number, length: number): Uint8Array {
  const [start, end] = [offset >>> 0, (offset >>> 0) + (length >>> 0)];
  if (end > flash.length)
    throw new Error(`it used flash from ${start} up to ${end}, and routing.flashBytes is ${flash.length}`);
  return flash.subarray(start, end);
}

function neighbours(node: StackNode, args: Arguments): number {
  const [write, links] = [args.output(), node.neighbours().slice(0, args.int() >>> 0)];
  const words = links.flatMap(({ address, rssiDbm, snrDb, silenceUs }) => [
    ...[address, thousandths(rssiDbm), thousandths(snrDb)],
    Math.min(Math.floor(silenceUs / 1000), 2 ** 32 - 1),
  ]);
  write(bytesOf(Int32Array.from(words)));
  return links.length;
}
