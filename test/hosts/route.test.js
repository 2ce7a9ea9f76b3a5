import { join } from 'node:path';
import test from 'ava';
import { run } from 'wanet';
import { contextFor, hostFor, viewOf } from '../support/agent-host.js';
import { ROOT } from '../support/cli.js';
import { folderWith } from '../support/folder.js';
import { acrossGrid } from '../support/routing.js';

const MESSAGE_LOG_C = `
#include "wanet.h"
int32_t wanet_route(const wanet_view *view, const wanet_message *m) {
  const int32_t words[] = {m->source, m->destination, m->x, m->y, m->from, m->hops, m->dx, m->dy, view->neighbours[1].address};
  for (int word = 0; word < 9; word++) wanet_log_value("", words[word]);
  return WANET_DROP;
}
wanet_fixed wanet_score(const wanet_view *view, int32_t index) { return WANET_RULED_OUT; }
`;

test('greedy routing in TypeScript and in C carries two opposite flows across a grid, with one fingerprint', async (t) => {
  const [inTypeScript, inC] = [
    await run(acrossGrid(join(ROOT, 'agents/greedy.ts'))),
    await run(acrossGrid(join(ROOT, 'agents/c/greedy.c'))),
  ];
  t.deepEqual(inC.hops.histogram, [[4, 10]]);
  t.is(inC.fingerprint, inTypeScript.fingerprint);
  t.deepEqual([inC.scenario.routing.forwarding, inC.warnings], ['agent', []]);
  t.true(inC.agents[0].cost.meanInstructions > 0);
});

test('C is shown every field of a message, and can rule a neighbour out', async (t) => {
  const host = await hostFor(t, join(folderWith(t, { 'log.c': MESSAGE_LOG_C }), 'log.c'));
  const context = contextFor();
  const router = host.create(context);
  const view = viewOf([{ address: 5 }, { address: 9 }], { x: 4, y: 4 });
  t.is(router.route(view, { source: 3, destination: 7, x: 8, y: -4, from: -1, hops: 2 }), -2);
  t.deepEqual(context.lines.map(Number), [3, 7, 2 * 65536, -65536, -1, 2, 65536, -2 * 65536, 9]);
  t.is(router.score(view, 0), Number.NEGATIVE_INFINITY);
});
