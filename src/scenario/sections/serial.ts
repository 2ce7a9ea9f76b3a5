import { z } from 'zod';
import { MAX_PACKET_SECONDS, nodeId } from '../../files/input/values.js';

export const MAX_SERIAL_ENTRIES = 100_000;
/** What firmware's buffer takes. */
const MAX_ENTRY_BYTES = 65_536;

const entrySchema = z
  .strictObject({
    node: nodeId.optional().describe('Left out: every node'),
    atSeconds: z.number().min(0).max(MAX_PACKET_SECONDS).default(0).describe('From the start, warm-up included'),
    text: z.string().min(1).optional().describe('Sent as UTF-8, with no line end added'),
    hex: z
      .string('must be in quotes, such as "c0 01"')
      .refine((hex) => hex.trim() !== '' && hex.replace(/[\da-f]{2}|\s/gi, '') === '', {
        error: 'must be pairs of hexadecimal digits, such as "c0 01"',
      })
      .optional()
      .describe('Bytes, in place of text'),
  })
  .refine(({ text, hex }) => (text === undefined) !== (hex === undefined), 'must have either text or hex')
  .refine((entry) => bytesOf(entry).length <= MAX_ENTRY_BYTES, `may have ${MAX_ENTRY_BYTES} bytes at most`);

export const serialSchema = z.array(entrySchema).max(MAX_SERIAL_ENTRIES);

export type SerialEntry = z.infer<typeof entrySchema>;
type Content = { text?: string; hex?: string };

export const slotOf = ({ atSeconds }: SerialEntry, slotSeconds: number): number => Math.round(atSeconds / slotSeconds);

export function bytesOf({ text, hex = '' }: Content): Uint8Array {
  return new Uint8Array(text === undefined ? Buffer.from(hex.replace(/\s/g, ''), 'hex') : Buffer.from(text));
}

/** As text, if that is readable and gives the same bytes back. */
export function contentOf(bytes: Buffer): Content {
  const text = bytes.toString();
  return /[^\P{C}\t\r\n]|\ufffd/u.test(text) ? { hex: bytes.toString('hex') } : { text };
}
