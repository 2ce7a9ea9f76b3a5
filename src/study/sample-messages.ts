/** Messages for agents that route, outside any emulation. */

import { type Network, NO_RELAY, type RoutedMessage, type View } from '../contracts/agent/agent.js';
import { NOBODY } from '../contracts/batches/frames.js';
import type { SupervisedRouter } from '../hosts/agent/supervised-router.js';

const FAR_ZONES = 10;

export const FAR_MESSAGE_NOTE = `its route is asked about a message for a node ${FAR_ZONES} zone radii away along x`;

/** A new message of this node's, for one that is not in its table. */
export function farMessage(view: View, { zoneRadius }: Network, source = 0): RoutedMessage {
  const destination =
    view.address.subarray(0, view.count).reduce((most, address) => Math.max(most, address), source) + 1;
  return { source, destination, x: view.x + FAR_ZONES * zoneRadius, y: view.y, from: NOBODY, hops: 0 };
}

/** That one, then some that a run brings less often: for a neighbour, and much travelled and for this very spot. */
export function edgeMessages(view: View, network: Network, source: number): RoutedMessage[] {
  const far = farMessage(view, network, source);
  const lost = { ...far, source: far.destination + 1, x: view.x, from: far.destination + 2, hops: 1_000_000 };
  if (view.count === 0) return [far, lost];
  const near = { ...far, destination: view.address[0], x: view.x + view.dx[0], y: view.y + view.dy[0] };
  return [far, near, { ...lost, from: view.address[view.count - 1] }];
}

/** The agent's relay; for one that routes, that of the far message. */
export function relayOf(router: SupervisedRouter, view: View): number {
  if (!router.routes) return router.choose(view);
  return Math.max(NO_RELAY, router.route(view, farMessage(view, router.agent.settings.network)));
}
