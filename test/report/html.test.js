import test from 'ava';
import fc from 'fast-check';
import { SaxesParser } from 'saxes';
import { fixed, roundStep, significant, whole } from '#src/report/format.js';
import { html, jsonElement } from '#src/report/html.js';

const awkwardText = fc.string({ unit: fc.constantFrom(...'<>&"\'/=!-;#a ', '</script>', '<!--', '&amp;') });

test('any text comes back from a parser as the same text, in an element and in an attribute', (t) => {
  const property = fc.property(awkwardText, (text) => {
    const read = { tags: [], text: '' };
    const parser = new SaxesParser();
    parser.on('opentag', ({ name, attributes }) => read.tags.push([name, attributes.title]));
    parser.on('text', (part) => {
      read.text += part;
    });
    parser.write(html`<p title="${text}">${[text, false, null]}</p>`.markup).close();
    t.deepEqual(read, { tags: [['p', text]], text });
  });
  fc.assert(property, { seed: 1 });
});

test('no value can end the element that holds it', (t) => {
  const property = fc.property(awkwardText, (text) => {
    const [, json] = /^<script[^>]*>([^<]*)<\/script>$/.exec(jsonElement('data', { text }).markup);
    t.deepEqual(JSON.parse(json), { text });
  });
  fc.assert(property, { seed: 1 });
});

test('numbers keep their digits and their sign, and nothing is a dash', (t) => {
  const shown = [0.28461, 1234.5, -0.5, 3, 1.5e-7, null].map((value) => significant(value));
  t.deepEqual(shown, ['0.2846', '1,235', '−0.5000', '3', '1.500e-7', '–']);
  t.deepEqual([fixed(-0.01, 1), whole(-0.2), whole(undefined)], ['0.0', '0', '–']);
  t.deepEqual([0.03, 1, 1.1, 51, 200].map(roundStep), [0.05, 1, 2, 100, 200]);
});
