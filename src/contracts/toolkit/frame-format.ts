import type { StackSetting } from '../stack/stack.js';

/** One kind of a stack's frames: a byte that names the kind, whole numbers with the low byte first, and a payload. */
export interface FrameFormat<Field extends string> {
  readonly headerBytes: number;
  /** A number that is too large for its field wraps around. */
  write(header: Record<Field, number>, payload?: ArrayLike<number>): Uint8Array;
  /** Undefined for a frame of another kind, or one cut short. */
  read(bytes: Uint8Array): (Record<Field, number> & { payload: Uint8Array }) | undefined;
}

/** `sizes` gives each field's bytes, in the order in which they go on the air. */
export function frameFormat<Field extends string>(kind: number, sizes: Record<Field, 1 | 2 | 4>): FrameFormat<Field> {
  const fields = Object.entries(sizes) as [Field, number][];
  const headerBytes = fields.reduce((sum, [, size]) => sum + size, 1);
  return {
    headerBytes,
    write(header, payload = []) {
      const bytes = new Uint8Array(headerBytes + payload.length);
      let at = 0;
      bytes[at++] = kind;
      for (const [field, size] of fields) {
        for (let byte = 0; byte < size; byte++) bytes[at++] = header[field] >>> (8 * byte);
      }
      bytes.set(payload, at);
      return bytes;
    },
    read(bytes) {
      if (bytes[0] !== kind || bytes.length < headerBytes) return undefined;
      const header = {} as Record<Field, number>;
      let at = 1;
      for (const [field, size] of fields) {
        header[field] = 0;
        for (let byte = 0; byte < size; byte++) header[field] += bytes[at++] * 256 ** byte;
      }
      return Object.assign(header, { payload: bytes.subarray(at) });
    },
  };
}

/** For a stack's `check`: says so if a message and this header do not fit one frame. */
export function checkRoom(
  { headerBytes }: { headerBytes: number },
  { radio, payloadBytes }: StackSetting,
): string | undefined {
  const roomBytes = radio.maxPayloadBytes - headerBytes;
  if (payloadBytes <= roomBytes) return undefined;
  return `its header of ${headerBytes} bytes leaves room for a traffic.payloadBytes of ${roomBytes}, not ${payloadBytes}`;
}
