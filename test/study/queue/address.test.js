import test from 'ava';
import fc from 'fast-check';
import { InputError } from '#src/errors.js';
import { parseQueueUrl } from '#src/study/queue/address.js';

test('TLS is used exactly when the address says so, however the scheme is written', (t) => {
  for (const scheme of ['rediss', 'REDISS', ' Rediss'])
    t.like(parseQueueUrl(`${scheme}://localhost`), { address: 'rediss://localhost', options: { tls: {}, port: 6379 } });
  const plain = parseQueueUrl('REDIS://[::1]:7000?db=3');
  t.like(plain, { address: 'redis://[::1]:7000/3', options: { host: '::1', port: 7000, db: 3, tls: undefined } });
  t.truthy(parseQueueUrl('REDISS://localhost').options.tls);
});

test("the environment's password serves a URL that has none, with or without a user", (t) => {
  t.like(parseQueueUrl('redis://me@localhost', 'aside').options, { username: 'me', password: 'aside' });
  t.like(parseQueueUrl('redis://localhost', 'aside').options, { username: undefined, password: 'aside' });
  t.is(parseQueueUrl('redis://me:own@localhost', 'aside').options.password, 'own');
  t.is(parseQueueUrl('redis://localhost?password=own', 'aside').options.password, 'own');
});

test('any encoded password arrives whole, and stays out of the address', (t) => {
  fc.assert(
    fc.property(fc.string({ unit: 'grapheme', minLength: 1 }), (password) => {
      const parsed = parseQueueUrl(`redis://me:${encodeURIComponent(password)}@localhost:6380/2`);
      t.like(parsed, { address: 'redis://localhost:6380/2', options: { password, db: 2 } });
    }),
    { seed: 1 },
  );
  t.is(parseQueueUrl('rediss://:s3@cret@localhost').address, 'rediss://localhost');
});

test('a malformed URL is refused with its cause, and without its password', (t) => {
  for (const [url, message] of [
    ['', /starts with neither/],
    ['me:s3cret@localhost', /starts with neither/],
    ['http://:s3cret@localhost', /starts with neither/],
    ['redis://', /no valid host/],
    ['redis://local%20host', /no valid host/],
    ['redis://me:s3cret', /port/],
    ['redis://localhost:0', /port/],
    ['redis://localhost:70000', /port/],
    ['redis://localhost/one', /database/],
    ['redis://localhost?db=-1', /database/],
    ['redis://localhost?family=5', /family/],
    ['redis://localhost?tls=s3cret', /parameter/],
    ...['123/cret', '123#cret', '123?cret', 's3%cret', 'cret%ff'].map((password) => [
      `redis://me:${password}@localhost`,
      /Percent-encode/,
    ]),
  ]) {
    t.notRegex(t.throws(() => parseQueueUrl(url), { instanceOf: InputError, message }, url).message, /123|cret/);
  }
});
