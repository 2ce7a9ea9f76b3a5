import test from 'ava';
import { verdictOn } from '#src/study/calibrate/verdict.js';

test('a calibration’s verdict follows α, its interval and the scatter', (t) => {
  const cases = [
    [3, 0.2, 5, /^The model fits: α is 3.00 \(95%: 2.80 to 3.20\), and links lie 5.0 dB/],
    [0.03, 0.8, 10, /^The model does not fit/],
    [0.9, 0.2, 4, /^The model fits poorly: α is 0.90/],
    [3, 0.5, 15, /^The model fits poorly: links lie 15.0 dB/],
    [3, 4, 5, /^The survey is too small/],
    [null, 0, null, /cannot show whether/],
  ];
  for (const [alpha, margin, shadowingSigmaDb, verdict] of cases)
    t.regex(verdictOn({ alpha, shadowingSigmaDb, ci95: { alpha: [alpha - margin, alpha + margin] } }), verdict);
});
