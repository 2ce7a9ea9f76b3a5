import test from 'ava';
import { checkShipped, isHeavy, SHIPPED } from '../scenario/shipped.js';

for (const name of SHIPPED.filter(isHeavy))
  test.serial(`${name} says what it shows, and runs`, (t) => checkShipped(t, name));
