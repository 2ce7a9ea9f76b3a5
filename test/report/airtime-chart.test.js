import test from 'ava';
import { joinedPoints } from '#src/report/packet/joined-points.js';
import { airtimeCard } from '#src/report/packet/packet-charts.js';

const scenario = { warmupSlots: 100, measure: { windowSlots: 10 } };

test('a point of a timeline is its windows’ sums over their counts, also where one counts nothing', (t) => {
  const windows = [[0, 6], [2, 4], ...Array(12).fill([0, 1]), [1, 3]];
  const { points, widthSlots } = joinedPoints({ scenario, slots: 150 }, windows);
  t.is(widthSlots, 20);
  t.deepEqual(
    points.map(({ value }) => value),
    [5, ...Array(6).fill(null), 3],
  );
  t.deepEqual([points[0].slot, points.at(-1).slot], [110, 245]);
});

test('a result with no timeline of airtime, or no delivery, has no chart of it', async (t) => {
  for (const airtimeTimeline of [undefined, [{ deliveries: 0, airtimeSeconds: 1 }]])
    t.is(await airtimeCard({ scenario, airtimeTimeline }), null);
});
