import { join } from 'node:path';
import test from 'ava';
import { contextFor, hostFor, viewOf } from '../../support/agent-host.js';
import { cAgent } from '../../support/c-source.js';
import { folderWith } from '../../support/folder.js';

/** C expressions that must hold. `one` is 1, but the compiler cannot know it. */
const FACTS = [
  'near(log2(8 * one), 3) && near(log10f(100 * one), 2) && near(exp(one), M_E) && near(log1p(one), M_LN2)',
  'near(sqrt(2 * one), M_SQRT2) && near(pow(2 * one, 10), 1024) && pow(one, NAN) == 1 && near(hypot(3, 4 * one), 5)',
  'near(atan2(one, one), M_PI_4) && near(sin(M_PI / 6 * one), 0.5) && near(cbrt(27 * one), 3) && exp2(3 * one) == 8',
  'round(-2.5 * one) == -3 && rint(2.5 * one) == 2 && floor(-0.5 * one) == -1 && lround(0.5 * one) == 1',
  'fmod(-7 * one, 3) == -1 && fmin(NAN, one) == 1 && fmaxf(one, NAN) == 1 && isinf(log(one - 1))',
  'near(tgamma(1.5 * one), sqrt(M_PI) / 2) && near(tgamma(-0.5 * one), -2 * sqrt(M_PI)) && near(lgamma(5 * one), log(24))',
  'near(erf(one), 0.8427007929497149) && near(erfc(2 * one), 4.677734981047266e-3) && near(erfc(7 * one), 4.183825607779414e-23)',
  'frexp(12 * one, &exponent) == 0.75 && exponent == 4 && ldexp(0.75, 4 * one) == 12 && modf(-1.25 * one, &whole) == -0.25',
  '!strcmp(strcat(strcpy(text, "wa"), "net"), "wanet") && strlen(text) == 5 && strcmp("a", "b") < 0',
  '!strcmp(memmove(text + 1, text, 6), "wanet") && !strcmp(memmove(text, text + 1, 6), "wanet")',
  'strstr(text, "net") == text + 2 && !strstr(text, "nets") && strchr(text, 0) == text + 5 && strrchr(text, 97) == text + 1',
  '!memcmp(memset(text, 120, 7), "xxxxxxx", 7) && !memcmp(strncpy(text, "ab", 4), "ab\\0\\0x", 5) && memcmp("\\xff", "a", 1) > 0',
  '(qsort(numbers, 8, sizeof *numbers, compare), !memcmp(numbers, (int[]){1, 1, 2, 3, 4, 5, 6, 9}, sizeof numbers))',
  '(uint64_t)((unsigned __int128)(UINT64_MAX * one) * (UINT64_MAX - one) >> 64) == UINT64_MAX - 2',
  'constructed == 1 && abs(-one) == 1',
];

test('<math.h>, <string.h> and <stdlib.h> behave as C says', async (t) => {
  const source = cAgent(
    `${FACTS.map((fact, index) => `if (!(${fact})) wanet_log_value("fact", ${index});`).join('\n')} return ${FACTS.length};`,
    `${['limits', 'float', 'math', 'stdbool', 'stdio', 'stdlib', 'string'].map((name) => `#include <${name}.h>`).join('\n')}
    static volatile int one = 1, constructed;
    static int exponent, numbers[] = {3, 1, 4, 1, 5, 9, 2, 6};
    static double whole;
    static char text[16];
    __attribute__((constructor)) static void construct(void) { constructed++; }
    static bool near(double a, double b) { return fabs(a / b - 1) < 1e-9; }
    static int compare(const void *a, const void *b) { return *(const int *)a - *(const int *)b; }`,
  );
  const context = contextFor();
  const host = await hostFor(t, join(folderWith(t, { 'libc.c': source }), 'libc.c'));
  t.is(host.create(context).choose(viewOf([])), FACTS.length);
  t.deepEqual(context.lines, []);
});
