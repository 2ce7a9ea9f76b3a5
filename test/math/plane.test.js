import test from 'ava';
import { wrapOffset } from 'wanet/agent';

test('an offset wraps on a torus, and stays as it is where the period is Infinity', (t) => {
  t.deepEqual([wrapOffset(7, 10), wrapOffset(-7, 10), wrapOffset(4, 10)], [-3, 3, 4]);
  t.is(wrapOffset(-7, Number.POSITIVE_INFINITY), -7);
});
