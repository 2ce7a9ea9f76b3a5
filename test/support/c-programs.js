/** C and C++ that every compiler must build, and what it must do. */

import { join } from 'node:path';
import { contextFor, hostFor, viewOf } from './agent-host.js';
import { cAgent } from './c-source.js';
import { folderWith } from './folder.js';

const headers = (names) =>
  names
    .split(' ')
    .map((name) => `#include <${name}>\n`)
    .join('');

const LIBRARY_C = cAgent(
  `char text[32], *blocks[5]; int number;
  snprintf(text, sizeof text, "%05.1f|%-3s|%" PRIx64, 2.25 * view->slot, "a", UINT64_MAX - view->slot);
  printf("%s", text); fputs("!\\nsecond\\n", stdout); fprintf(stderr, "%c\\n", toupper('e'));
  srand(1); const int drawn = rand(); srand(1);
  sscanf("x=42", "x=%d", &number);
  printf("%d %d %g %ld %d %g\\n", number, rand() == drawn, strtod("1e3", NULL), (long)time(NULL), !fopen("a", "r"), remainder(7, 4));
  for (int i = 0; i < 5; i++) memset(blocks[i] = malloc(1000 << 2 * i), 0xff, 1000 << 2 * i);
  for (int i = 0; i < 5; i++) free(blocks[i]);
  return malloc(1 << 25) ? -1 : view->slot + view->network->slot_us;`,
  headers('ctype.h errno.h inttypes.h math.h stdio.h stdlib.h string.h time.h'),
);

export async function checkLibrary(t, c) {
  const context = contextFor();
  const host = await hostFor(t, join(folderWith(t, { 'mine.c': LIBRARY_C }), 'mine.c'), { c });
  // The answer is read from wanet's page after the heap has grown past it.
  t.is(host.create(context).choose(viewOf([], { slot: 3000 })), 4000);
  t.deepEqual(context.lines, ['6750.0|a  |fffffffffffff447!', 'second', 'E', '42 1 1000 3 1 -1']);
}

const CLASSES = {
  'mine.cpp': cAgent(
    `Metric *metric = view->slot ? new Doubled : new Metric;
    std::vector<int> values{metric->of(counter.start), 1, helper()};
    delete metric;
    std::sort(values.begin(), values.end());
    return values.back() + 100 * deleted + 1000 * (int)std::tgamma(view->slot + 3.0);`,
    `${headers('algorithm cassert cmath vector')}extern "C" int helper(void);
    static int deleted;
    struct Metric { virtual int of(int x) { return x; } virtual ~Metric() { deleted++; } };
    struct Doubled : Metric { int of(int x) override { return 2 * x; } };
    static struct Counter { int start; Counter() : start(wanet_option("start", 1, 0)) {} } counter;`,
  ),
  'helper.c': 'int helper(void) { int class = 3; return class; }',
};

export async function checkClasses(t) {
  const folder = folderWith(t, CLASSES);
  const c = { sources: [join(folder, '*.c')], flags: ['-std=c++14'] };
  const router = (await hostFor(t, join(folder, 'mine.cpp'), { c })).create(contextFor(0, { options: { start: 7 } }));
  t.deepEqual([router.choose(viewOf([], { slot: 0 })), router.choose(viewOf([], { slot: 1 }))], [2107, 6214]);
}

/** Each is [code, what is said]. `one` is 1, but the compiler cannot know it. */
const PLANTED = [
  ['table[3 + one] = 1;', /an index outside its array/],
  ['char local[10]; char *p = local; p[9 + one] = 1;', /write of 1 byte outside a local variable/],
  ['int *p = table; return p[3 + one];', /read of 4 bytes outside a static variable/],
  ['char *p = malloc(5); p[4 + one] = 1;', /write of 1 byte outside a block from malloc/],
  ['char *p = malloc(5); free(p); return *p;', /read of 1 byte in a block that was freed/],
  ['char *p = malloc(5); free(p); free(p);', /freed twice/],
  ['char local[4]; strcpy(local, "four" + 1 - one);', /write of 1 byte outside a local variable/],
  ['char local[4]; sprintf(local, "%d", 123456 * one);', /write of \d bytes? outside a local variable/],
  ['char local[3 * one]; memset(local, 0, 4);', /write of 4 bytes outside a local variable/],
  ['*(int *)(intptr_t)(one - 1) = 1;', /null pointer/],
  ['memset((void *)(intptr_t)(one - 1), 0, 4);', /write of 4 bytes through a null pointer/],
  ['return deep(one);', /stack overflow/],
  ['return INT32_MAX + one;', /signed overflow in an addition/],
  ['return 1 << (31 + one);', /a shift/],
  ['return 1 / (one - 1);', /division by zero/],
  ['return (int)(1e10 * one);', /does not fit/],
];

export async function checkSanitizer(t) {
  const cases = PLANTED.map(([code], slot) => `case ${slot}: { ${code} } break;`);
  const sound =
    'default: { char *p = realloc(calloc(2, 3), 9), local[9]; strcpy(local, "12345678"); memcpy(p, local, 9); free(p); }';
  const before = `${headers('stdio.h stdlib.h string.h')}static volatile int one = 1; static int table[4];
    static int deep(int n) { char frame[20000], *p = frame; p[n] = 1; return deep(n) + p[n]; }`;
  const source = cAgent(`switch (view->slot) {\n${cases.join('\n')}\n${sound} } return table[3];`, before);
  const file = join(folderWith(t, { 'mine.c': source }), 'mine.c');
  const host = await hostFor(t, file, { c: { sanitize: true } });
  for (const [slot, [, message]] of PLANTED.entries()) {
    const error = t.throws(() => host.create(contextFor()).choose(viewOf([], { slot })), { message });
    t.is(
      error.message.split('\n').at(-1),
      `    at wanet_choose (${file}:${source.split('\n').indexOf(cases[slot]) + 1})`,
    );
  }
  const router = host.create(contextFor());
  for (let turn = 0; turn < 200; turn++) t.is(router.choose(viewOf([], { slot: 99 })), 0);
}

const CALLS = `#include "wanet.h"
static volatile int sink;
static int first(int a) { return a + 1; }
static int (*volatile cast)(int, int) = (int (*)(int, int))first;
__attribute__((noinline)) static void inner(int slot) {
  if (slot == 0) sink = 1000 / sink;
  if (slot == 1) for (;;) sink++;
  if (slot == 2) sink = cast(41, 5);
  if (slot == 3) wanet_log("waits");
}
int32_t wanet_choose(const wanet_view *view) {
  inner(view->slot);
  return sink;
}`;

export const callsFile = (t) => join(folderWith(t, { 'mine.c': CALLS }), 'mine.c');

export function checkCallStack(t, host, slot, cause) {
  const { message } = t.throws(() => host.create(contextFor()).choose(viewOf([], { slot })), { message: cause });
  const frames = message
    .split('\n')
    .slice(1)
    .map((frame) => frame.trim().replace(/\(.*\//, '('));
  t.deepEqual(frames, [`at inner (mine.c:${6 + slot})`, 'at wanet_choose (mine.c:12)']);
}

export async function checkLines(t) {
  const host = await hostFor(t, callsFile(t), { instructionBudget: 10_000 });
  checkCallStack(t, host, 0, /divide by zero/);
  checkCallStack(t, host, 1, /passed its budget/);
  checkCallStack(t, host, 2, /cast from another type.*emulateCasts/);
}
