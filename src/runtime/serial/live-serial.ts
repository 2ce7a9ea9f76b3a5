import type { LiveBytes } from '../../contracts/serial.js';
import { InputError, messageOf } from '../../errors.js';
import { addressOf } from '../../files/input/check-ids.js';
import { Place } from '../../files/input/place.js';
import { grouped } from '../../files/output/counts.js';
import type { Plan } from '../../scenario/plan/plan.js';
import { NEEDS_PACKET_RADIO } from '../../scenario/radio-keys.js';
import { contentOf, MAX_SERIAL_ENTRIES, type SerialEntry } from '../../scenario/sections/serial.js';
import type { EmulationOptions } from '../emulation.js';
import { LiveLine } from './live-line.js';
import { SERIAL_HOST, SerialPort } from './serial-port.js';

/** With more, the saved result might be too large to read again. */
const MAX_SAVED_BYTES = 8 * 2 ** 20;

/** The lines that are joined to something outside the run. Their input is added to the scenario's script as it comes. */
export class LiveSerial {
  savedBytes = 0;
  readonly #lines = new Map<number, LiveLine>();
  readonly #ports: SerialPort[] = [];
  readonly #script: SerialEntry[];
  #isFull = false;

  private constructor(private readonly plan: Plan) {
    this.#script = plan.scenario.serial = [...(plan.scenario.serial ?? [])];
  }

  static async open(plan: Plan, { serial = [], onWarning, onSerialPort }: EmulationOptions): Promise<LiveSerial> {
    if (!plan.packet) throw new InputError(`a serial line ${NEEDS_PACKET_RADIO}`);
    const { ids } = plan.site;
    const addresses = serial.map(({ node }) => addressOf(node, ids, new Place(() => 'the serial line')));
    const twice = addresses.find((address, index) => addresses.indexOf(address) < index);
    if (twice !== undefined) throw new InputError(`the serial line of node ${ids[twice]} is joined twice`);
    const live = new LiveSerial(plan);
    try {
      for (const [index, end] of serial.entries()) {
        const line = new LiveLine(ids[addresses[index]], (warning) => onWarning?.(warning));
        live.#lines.set(addresses[index], line);
        if ('port' in end) {
          const server = new SerialPort(line);
          live.#ports.push(server);
          const port = await server.listen(end.port);
          onSerialPort?.({ node: line.id, host: SERIAL_HOST, port });
        } else {
          for (const stream of new Set([end.input, end.output]))
            stream?.on('error', (error) => line.warn(messageOf(error)));
          line.attach(end.input, end.output);
        }
      }
    } catch (error) {
      await live.close();
      throw error;
    }
    return live;
  }

  get addresses(): number[] {
    return [...this.#lines.keys()];
  }

  /** What reaches the nodes in this slot. */
  takeInput(slot: number): LiveBytes[] {
    // Fifteen digits name any slot of a run that somebody waits for.
    const atSeconds = Number((slot * this.plan.scenario.slotSeconds).toPrecision(15));
    return [...this.#lines].flatMap(([node, line]) => {
      const bytes = line.takeInput(atSeconds);
      if (bytes.length === 0 || !this.#hasRoom(line)) return [];
      this.#script.push({ node: line.id, atSeconds, ...contentOf(bytes) });
      this.savedBytes += bytes.length;
      return [{ node, bytes }];
    });
  }

  write(output: LiveBytes[]): void {
    for (const { node, bytes } of output) this.#lines.get(node)?.write(bytes);
  }

  async close(): Promise<void> {
    for (const line of this.#lines.values()) line.end();
    await Promise.all(this.#ports.map((port) => port.close()));
  }

  #hasRoom(line: LiveLine): boolean {
    if (this.#script.length < MAX_SERIAL_ENTRIES && this.savedBytes < MAX_SAVED_BYTES) return true;
    if (!this.#isFull)
      line.warn(
        `all further input is dropped, since a run saves ${grouped(MAX_SAVED_BYTES)} bytes in ${grouped(MAX_SERIAL_ENTRIES)} pieces at most`,
      );
    this.#isFull = true;
    return false;
  }
}
