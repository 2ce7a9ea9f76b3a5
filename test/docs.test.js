import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import test from 'ava';
import { ROOT } from './support/cli.js';

const PAGES = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => join('docs', name))].filter((path) =>
  path.endsWith('.md'),
);

/** A page without its fenced code, where a # starts no heading. */
const proseOf = (page) => readFileSync(join(ROOT, page), 'utf8').replace(/^ *```.*?^ *```/gms, '');

/** GitHub's rule: lower case, no punctuation, hyphens for spaces, and a number after a heading that repeats. */
function anchorsOf(page) {
  const anchors = new Set();
  for (const [, heading] of proseOf(page).matchAll(/^#+ (.*)$/gm)) {
    const words = heading.toLowerCase().replace(/\]\([^)]*\)|[^\p{L}\p{N}_ -]/gu, '');
    const slug = words.replaceAll(' ', '-');
    let anchor = slug;
    for (let repeat = 1; anchors.has(anchor); repeat++) anchor = `${slug}-${repeat}`;
    anchors.add(anchor);
  }
  return anchors;
}

function relativeLinksOf(page) {
  const text = proseOf(page).replace(/`[^`]*`/g, '');
  return [...text.matchAll(/\]\(([^)\s]+)/g)].map(([, link]) => link).filter((link) => !/^[a-z]+:/.test(link));
}

function resolves(page, link) {
  const [path, anchor] = link.split('#');
  const target = path ? join(dirname(page), path) : page;
  if (!existsSync(join(ROOT, target))) return false;
  return anchor === undefined || !target.endsWith('.md') || anchorsOf(target).has(anchor);
}

test('every relative link and anchor in the README and the docs resolves', (t) => {
  const links = PAGES.flatMap((page) => relativeLinksOf(page).map((link) => ({ page, link })));
  t.true(links.length > PAGES.length);
  t.deepEqual(
    links.filter(({ page, link }) => !resolves(page, link)),
    [],
  );
});

test('a link to a missing page or heading does not resolve', (t) => {
  t.true(resolves('README.md', 'docs/glossary.md#glossary'));
  t.false(resolves('README.md', 'docs/glossary.md#no-such-heading'));
  t.false(resolves('README.md', 'docs/no-such-page.md'));
});
