import { fstatSync, writeFileSync } from 'node:fs';

/** Where the shell sends the output to a file, Node does not notice a short write. This makes it an error of the stream. */
export function noticeShortOutput(): void {
  const { stdout } = process;
  // Without `bigint`, a pipe's stats stay in a buffer that misleads Node when it next resolves a linked module.
  if (!fstatSync(stdout.fd, { bigint: true }).isFile()) return;
  stdout._write = (chunk: Uint8Array, _encoding, done): void => {
    try {
      writeFileSync(stdout.fd, chunk);
    } catch (error) {
      done(error as Error);
      return;
    }
    done();
  };
}
