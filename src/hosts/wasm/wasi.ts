/** WASI preview 1 for a chip with a serial port, a clock and a source of randomness, and with no files or sockets. */

import type { NodeInstance } from './node-instance.js';

export type Import<Node = NodeInstance> = (node: Node, ...args: number[]) => unknown;

const ERRNO = { success: 0, badFile: 8, notSupplied: 52, cannotSeek: 70 };
const [STANDARD_INPUT, STANDARD_ERROR] = [0, 2];
const FILE_STATE_BYTES = 24;
/** A character device without the right to seek is a terminal, for which the C library flushes each line. */
const CHARACTER_DEVICE = 2;
const VECTOR_BYTES = 8;

const NOT_SUPPLIED = `fd_advise fd_allocate fd_datasync fd_fdstat_set_flags fd_fdstat_set_rights fd_filestat_get
  fd_filestat_set_size fd_filestat_set_times fd_pread fd_prestat_dir_name fd_pwrite fd_readdir fd_renumber fd_sync fd_tell
  path_create_directory path_filestat_get path_filestat_set_times path_link path_open path_readlink path_remove_directory
  path_rename path_symlink path_unlink_file proc_raise sock_accept sock_recv sock_send sock_shutdown`.split(/\s+/);

const isStandard = (file: number): boolean => file >= STANDARD_INPUT && file <= STANDARD_ERROR;

function vectorAt(node: NodeInstance, vectors: number, index: number): Buffer {
  const vector = node.bytesAt(vectors + index * VECTOR_BYTES, VECTOR_BYTES);
  return node.bytesAt(vector.readUInt32LE(0), vector.readUInt32LE(4));
}

const succeeding =
  (act: Import): Import =>
  (node, ...args) => {
    act(node, ...args);
    return ERRNO.success;
  };

const noStrings = succeeding((node, count, size) => [node.bytesAt(count, 4).fill(0), node.bytesAt(size, 4).fill(0)]);

export const WASI: Record<string, Import> = {
  ...Object.fromEntries(NOT_SUPPLIED.map((name) => [name, () => ERRNO.notSupplied])),
  args_sizes_get: noStrings,
  environ_sizes_get: noStrings,
  args_get: () => ERRNO.success,
  environ_get: () => ERRNO.success,
  sched_yield: () => ERRNO.success,
  fd_close: (_node, file) => (isStandard(file) ? ERRNO.success : ERRNO.badFile),
  fd_seek: () => ERRNO.cannotSeek,
  fd_prestat_get: () => ERRNO.badFile,
  fd_fdstat_get(node, file, state) {
    if (!isStandard(file)) return ERRNO.badFile;
    node.bytesAt(state, FILE_STATE_BYTES).fill(0)[0] = CHARACTER_DEVICE;
    return ERRNO.success;
  },
  fd_read(node, file, vectors, count, bytesRead) {
    node.bytesAt(bytesRead, 4).fill(0);
    if (file !== STANDARD_INPUT) return ERRNO.badFile;
    let index = 0;
    while (index < count && vectorAt(node, vectors, index).length === 0) index++;
    const byte = index < count ? node.readByte() : -1;
    if (byte >= 0) [vectorAt(node, vectors, index)[0], node.bytesAt(bytesRead, 4)[0]] = [byte, 1];
    return ERRNO.success;
  },
  fd_write(node, file, vectors, count, bytesWritten) {
    if (file === STANDARD_INPUT || !isStandard(file)) return ERRNO.badFile;
    let total = 0;
    for (let index = 0; index < count; index++) {
      const bytes = vectorAt(node, vectors, index);
      node.charge(VECTOR_BYTES + bytes.length);
      node.write(bytes);
      total += bytes.length;
    }
    node.bytesAt(bytesWritten, 4).writeUInt32LE(total);
    return ERRNO.success;
  },
  clock_res_get: succeeding((node, _clock, nanoseconds) => node.bytesAt(nanoseconds, 8).writeBigUInt64LE(1000n)),
  clock_time_get: succeeding((node, _clock, _precision, nanoseconds) => {
    const nowUs = BigInt(Math.round(node.surroundings.nowUs()));
    node.bytesAt(nanoseconds, 8).writeBigUInt64LE(1000n * nowUs);
  }),
  random_get: succeeding((node, pointer, length) => {
    const bytes = node.bytesAt(pointer, length);
    node.charge(bytes.length);
    for (let at = 0; at < bytes.length; at++) bytes[at] = 256 * node.surroundings.random();
  }),
  poll_oneoff() {
    throw new Error("it called the C library's sleep or poll, which cannot make emulated time pass");
  },
  proc_exit(_node, status) {
    throw new Error(`it called exit(${status})`);
  },
};
