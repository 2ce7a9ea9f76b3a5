import type { AppendToLog } from '../../files/output/write-whole.js';
import type { Phy } from '../../radios/phys/phy.js';
import type { Tuning } from '../../radios/tuning.js';

const MAGIC_FOR_MICROSECONDS = 0xa1b2c3d4;
/** Version 2.4, as two 16-bit halves. */
const VERSION = 0x0004_0002;
const SNAPSHOT_BYTES = 65_535;

export interface CapturedFrame {
  slot: number;
  node: number;
  bytes: Uint8Array;
  tuning: Tuning;
}

function words(...values: number[]): Buffer {
  const bytes = Buffer.alloc(4 * values.length);
  for (const [index, value] of values.entries()) bytes.writeUInt32LE(value, 4 * index);
  return bytes;
}

/** Every frame put on the air, stamped with the emulated time of its start. */
export class PcapWriter {
  constructor(
    private readonly appendToFile: AppendToLog,
    private readonly phy: Phy,
  ) {
    this.write([words(MAGIC_FOR_MICROSECONDS, VERSION, 0, 0, SNAPSHOT_BYTES, phy.pcap.linkType)]);
  }

  /** Takes all shards' frames for some whole slots. */
  append(frames: CapturedFrame[]): void {
    const { slotSeconds, pcap } = this.phy;
    frames.sort((a, b) => a.slot - b.slot || a.node - b.node);
    this.write(
      frames.flatMap(({ slot, bytes, tuning }) => {
        const timeUs = Math.round(1e6 * slot * slotSeconds);
        const prefix = pcap.prefix(tuning);
        const length = prefix.length + bytes.length;
        return [words(Math.floor(timeUs / 1e6), timeUs % 1e6, length, length), prefix, bytes];
      }),
    );
  }

  private write(parts: Uint8Array[]): void {
    this.appendToFile(Buffer.concat(parts));
  }
}
