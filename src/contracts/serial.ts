/** Bytes that reach a node's serial line together. */
export interface SerialChunk {
  slot: number;
  bytes: Uint8Array;
}

/** Bytes on their way between a node and what is joined to its line. */
export interface LiveBytes {
  node: number;
  bytes: Uint8Array;
}

/** A stack's side of its node's line. */
export interface SerialCalls {
  /** Whether the run gives any node serial input, scripted or live. */
  readonly hasSerialInput: boolean;
  /** A text goes as UTF-8. Unless something is joined to the line, each line of output goes to the log. */
  writeSerial(data: Uint8Array | string): void;
}

export interface SerialHooks {
  /** Bytes have come on the serial line: maybe a part of a line, or several. */
  onSerial?(bytes: Uint8Array): void;
}
