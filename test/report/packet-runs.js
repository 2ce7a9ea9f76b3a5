import { distanceForSnr, packetScenario, stackFile } from '../support/packets.js';
import { AWKWARD_IDS, runFolder } from './pages.js';

export const IDS = [...AWKWARD_IDS, 'd', 'e'];
export const AWKWARD_LOG = '</script><img src=x onerror=alert(1)>';

/** Passes messages up a line. The last node but one keeps its own to itself, and the last has no route. */
const chain = (node) => {
  const pass = (bytes) => node.send(node.address + 1, bytes);
  return {
    onStart: () => node.log(node.options.greeting),
    onMessage({ bytes }) {
      if (node.address === 4) node.drop(bytes, 'noRoute');
      else if (node.address < 3) pass(bytes);
    },
    onFrame: ({ bytes }) => (node.address === 4 ? node.deliver(bytes) : pass(bytes)),
  };
};

/** Five nodes in a line, for 2 s. Flow 0 runs along it, until `d` crashes after 1 s. Flows 1 and 2 never start. */
export function chainFolder(t, options, overrides = {}) {
  const flows = [
    [0, 4],
    [4, 0],
    [3, 0],
  ].map(([from, to]) => ({ from: IDS[from], to: IDS[to], everySeconds: 0.25 }));
  const scenario = packetScenario([], {
    seconds: 2,
    'topology.nodes': IDS.map((id, node) => ({ id, x: node * distanceForSnr(10), y: 0 })),
    routing: { stack: stackFile(t, chain), options: { greeting: AWKWARD_LOG } },
    traffic: { model: 'flows', flows },
    faults: [{ type: 'crash', nodes: ['d'], fromSeconds: 1 }],
    ...overrides,
  });
  return runFolder(t, scenario, options);
}
