export interface Compilation {
  /** Left out when it failed. */
  bytes?: Uint8Array<ArrayBuffer>;
  messages: string;
  /** Whether it read a file of the user's that it was not given, so that no cache can know when that changes. */
  readOtherFiles?: boolean;
}

export interface Job {
  args: readonly string[];
  /** The sources and headers that it may read, which are on the disk too. */
  files: ReadonlyMap<string, Uint8Array>;
  /** To link, before `args`. */
  objects?: readonly Uint8Array[];
  timeoutSeconds?: number;
}

export interface Compiler {
  name: string;
  /** Changes when the compiler does. */
  stamp: string;
  /** With a WASI sysroot's C library. Otherwise there is only that of agents/c/libc. */
  hasLibrary: boolean;
  target: string;
  parallelJobs: number;
  run(job: Job): Promise<Compilation>;
}
