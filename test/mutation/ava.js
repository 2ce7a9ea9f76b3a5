/** Stands in for ava in the mutated copy, so that a test can be run again and again without a new process. */

import assert from 'node:assert/strict';
import { isDeepStrictEqual } from 'node:util';

export const declared = [];

export default function test(title, body) {
  declared.push({ title, body });
}
test.serial = test;
/** A shared process of the tests ends with the runner. */
test.after = { always() {} };

const isLike = (actual, shape) =>
  shape && typeof shape === 'object' && Object.keys(shape).length > 0
    ? Object.keys(shape).every((key) => isLike(actual?.[key], shape[key]))
    : isDeepStrictEqual(actual, shape);

function matching(error, { name, message, instanceOf = Error } = {}) {
  assert(error instanceof instanceOf && (name ?? error.name) === error.name, 'another error, or none');
  if (message) assert(typeof message === 'string' ? error.message === message : message.test(error.message), error);
  return error;
}

const settle = async (action) => (typeof action === 'function' ? action() : action);
const check = (holds, message) => assert(holds, message || 'an assertion failed');

const ASSERTIONS = {
  is: (actual, expected) => check(Object.is(actual, expected)),
  not: (actual, other) => check(!Object.is(actual, other)),
  true: (value, message) => check(value === true, message),
  false: (value, message) => check(value === false, message),
  truthy: check,
  falsy: (value) => check(!value),
  deepEqual: (actual, expected) => check(isDeepStrictEqual(actual, expected)),
  notDeepEqual: (actual, other) => check(!isDeepStrictEqual(actual, other)),
  like: (actual, shape) => check(isLike(actual, shape)),
  regex: assert.match,
  notRegex: assert.doesNotMatch,
  throws: (action, expected) => assert.throws(action, (error) => Boolean(matching(error, expected))),
  throwsAsync: (action, expected) => settle(action).then(assert.fail, (error) => matching(error, expected)),
  notThrows: (action) => action(),
  notThrowsAsync: settle,
  fail: assert.fail,
  pass() {},
  log() {},
};

/** Why the test failed, or undefined. */
export async function failureOf({ body }) {
  const teardowns = [];
  try {
    await body({ ...ASSERTIONS, teardown: (action) => teardowns.unshift(action) });
    return undefined;
  } catch (error) {
    return String(error);
  } finally {
    await Promise.allSettled(teardowns.map(settle));
  }
}
