export interface Compilation {
  /** Left out when it failed. */
  bytes?: Uint8Array<ArrayBuffer>;
  messages: string;
}

export interface Compiler {
  name: string;
  /** Changes when the compiler does. */
  stamp: string;
  /** `files` holds all that it may read. */
  run(args: readonly string[], files: ReadonlyMap<string, Uint8Array>): Promise<Compilation>;
}
