import { run } from 'wanet';
import { small, torus, traced, withoutTiming } from '../support/scenarios.js';

export const BUSIEST = 'moving nodes, sampling agents and grouped interference';

export const VARIANTS = {
  defaults: small(),
  [BUSIEST]: torus(260, {
    slots: 80,
    warmupSlots: 20,
    mobility: { model: 'waypoint', speed: 100 },
    'channel.interference': 'aggregated',
    'channel.fading': { model: 'gauss-markov', correlation: 0.9 },
    'traffic.messageBits': 3,
    'routing.groups': [
      { agent: 'so-sampled', fraction: 0.1 },
      { agent: 'nso-measured', fraction: 0.3 },
    ],
    'routing.options': { samples: 5 },
  }),
  'ideal knowledge and light traffic': small({
    'knowledge.mode': 'ideal',
    traffic: { model: 'poisson', everySlots: 200 },
  }),
};

export async function isSameOnWorkers(t, scenario, workerCounts) {
  const alone = await traced(t, scenario, { workers: 0 });
  t.true(alone.result.messages.delivered > 0);
  for (const workers of workerCounts) {
    const { result, records } = await traced(t, scenario, { workers });
    t.is(result.timing.workers, workers);
    t.deepEqual(withoutTiming(result), withoutTiming(alone.result));
    t.true(JSON.stringify(records) === JSON.stringify(alone.records));
  }
  t.deepEqual(withoutTiming(await run(scenario)), withoutTiming(alone.result), 'tracing changes nothing');
}
