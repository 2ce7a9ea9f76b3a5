/** Needs gcc. */

import test from 'ava';
import { RandomStream } from '#src/math/random.js';
import { answersOfC, disagreements, takesTwo } from '../support/c-math.js';

function argumentsOf(name) {
  const stream = new RandomStream(1);
  const within = (reach) => reach * (2 * stream.uniform() - 1);
  const draw = (index) =>
    [
      () => within(3),
      () => within(30),
      () => Math.round(within(200)),
      () => within(1) * 10 ** within(300),
      () => within(200),
    ][index % 5]();
  const second = (index) => (name === 'ldexp' ? Math.round(within(2200)) : draw(Math.floor(index / 5)));
  return Array.from({ length: 20_000 }, (_, index) => [draw(index), takesTwo(name) ? second(index) : 0]);
}

test("every function that wanet supplies agrees with the machine's C library on 20,000 arguments", (t) => {
  const answers = Object.entries(answersOfC(argumentsOf));
  t.deepEqual(
    answers.flatMap(([name, values]) => disagreements(name, argumentsOf(name), values).slice(0, 5)),
    [],
  );
});
