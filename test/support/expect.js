export function near(t, actual, expected, tolerance, label = '') {
  t.true(Math.abs(actual - expected) <= tolerance, `${label} ${actual} is not within ${tolerance} of ${expected}`);
}

export function nearShare(t, actual, expected, share, label) {
  near(t, actual, expected, share * Math.abs(expected), label);
}

/** A seeded statistical test passes within this many standard errors: chance alone fails one in 16,000. */
export const SIGMAS = 4;

export const meanOf = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** Independent samples whose mean should be `expected`, give or take a known `bias`. */
export function meanIs(t, samples, expected, label, bias = 0) {
  const mean = meanOf(samples);
  const standardError = Math.sqrt(meanOf(samples.map((value) => (value - mean) ** 2)) / (samples.length - 1));
  near(t, mean, expected, SIGMAS * standardError + bias, label);
}

/** A run's interval comes from ten batches, so chance alone passes seven standard errors as rarely as four above. */
export function runAdorpIs(t, { adorp }, expected, label) {
  near(t, adorp.mean, expected, (7 * (adorp.ci95[1] - adorp.mean)) / 2.262, label);
}

export function allFinite(t, value, path = 'result') {
  if (typeof value === 'number' && !Number.isFinite(value)) t.fail(`${path} is ${value}`);
  if (value && typeof value === 'object')
    for (const [key, item] of Object.entries(value)) allFinite(t, item, `${path}.${key}`);
}
