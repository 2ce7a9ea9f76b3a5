import test from 'ava';
import { checkMangled } from '../files/layouts/random-layouts.js';

test('2,500 mangled layouts each give a finite reading or an error that names the file', (t) => checkMangled(t, 2500));
