import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { InputError, messageOf } from '../../errors.js';
import type { LiveLine } from './live-line.js';

/** No other machine can reach it. */
export const SERIAL_HOST = '127.0.0.1';
/** How long a client gets to take the last output. */
const CLOSE_MS = 1000;

const LISTENING_FAILURES: Record<string, string> = {
  EADDRINUSE: 'is in use. Choose another, or 0 for any free one',
  EACCES: 'needs more rights. Choose one above 1023',
};

/** A TCP port for one node's line, with one client at a time. */
export class SerialPort {
  /** A client that has no more to send may still want the answer. */
  readonly #server = createServer({ allowHalfOpen: true, noDelay: true }, (socket) => this.#admit(socket));
  #client: Socket | undefined;
  #hasRefused = false;

  constructor(private readonly line: LiveLine) {}

  /** Returns the port, which the system chooses for 0. */
  async listen(port: number): Promise<number> {
    const name = `the serial line of node ${this.line.id}`;
    if (!Number.isInteger(port) || port < 0 || port > 65_535)
      throw new InputError(`${name}: a port is a whole number from 0 to 65535, not ${port}`);
    try {
      await once(this.#server.listen(port, SERIAL_HOST), 'listening');
    } catch (error) {
      const cause = LISTENING_FAILURES[(error as NodeJS.ErrnoException).code ?? ''];
      throw new InputError(`${name}: port ${port} ${cause ?? `cannot be opened: ${messageOf(error)}`}`);
    }
    this.#server.on('error', (error) => this.line.warn(messageOf(error))).unref();
    return (this.#server.address() as AddressInfo).port;
  }

  async close(): Promise<void> {
    const client = this.#client;
    this.#client = undefined;
    this.#server.close();
    if (!client) return;
    const impatience = setTimeout(() => client.destroy(), CLOSE_MS);
    await new Promise((resolve) => client.once('close', resolve).resume().end());
    clearTimeout(impatience);
  }

  #admit(socket: Socket): void {
    // 'close' follows.
    socket.on('error', () => {}).unref();
    if (this.#client && !this.#client.readableEnded) {
      if (!this.#hasRefused) this.line.warn('it has a client, so a second one is turned away');
      this.#hasRefused = true;
      socket.destroy();
      return;
    }
    this.#dismiss();
    this.#client = socket;
    this.line.attach(socket, socket, () => this.#dismiss());
    const onGone = (): void => {
      if (this.#client === socket) this.line.warn('its client has hung up. The run goes on, and another may connect');
      socket.off('close', onGone);
    };
    socket.once('end', onGone).once('close', onGone);
    socket.once('close', () => this.#client === socket && this.#dismiss());
  }

  #dismiss(): void {
    this.line.detach();
    this.#client?.destroy();
    this.#client = undefined;
  }
}
