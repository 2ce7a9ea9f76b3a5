import test from 'ava';
import { traced, withoutTiming } from '../support/scenarios.js';
import { busy, EVENTFUL } from '../truth/faults/packet/busy-grid.js';

test('the result and the trace are the same with 0 to 3 workers', async (t) => {
  const scenario = busy(t, EVENTFUL);
  const alone = await traced(t, scenario, { workers: 0 });
  t.true(alone.result.messages.delivered > 3 && alone.result.frames.unicast.lost.collided > 3);
  for (const workers of [1, 2, 3]) {
    const { result, records } = await traced(t, scenario, { workers });
    t.deepEqual(withoutTiming(result), withoutTiming(alone.result));
    t.is(JSON.stringify(records), JSON.stringify(alone.records));
  }
});
