/** Ids, logs and errors may come from a stranger's file, so none of their characters may steer the terminal. */

import { StringDecoder } from 'node:string_decoder';

/** Control characters, and the marks that reverse the direction of what follows. The line's end is not among them. */
const STEERING = /(?!\n)[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu;

export function printableLines(text: string): string {
  return text.replaceAll('\r\n', '\n').replace(STEERING, ' ');
}

/** On one line, so that it cannot pass for a further line of the output. */
export function printable(text: string): string {
  return text.replaceAll('\n', ' ').replace(STEERING, ' ');
}

/** It reads back as the same value. JSON itself escapes only the first 32 control characters. */
export function printableJson(value: unknown, indent?: number): string {
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(value, null, indent).replace(STEERING, escaped);
}

/** For one stream of UTF-8, whose chunks may end within a character. */
export function printableChunks(): (chunk: Buffer) => string {
  const decoder = new StringDecoder();
  return (chunk) => printableLines(decoder.write(chunk));
}
