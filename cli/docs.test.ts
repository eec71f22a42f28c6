import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { PAGES, rerun } from '../scripts/docs/transcripts.ts';
import { tunablesPage } from '../scripts/docs/tunables-page.ts';
import { packagePath } from '../src/node/package-files.ts';

const read = (page) => readFileSync(packagePath(page), 'utf8');

test.each(PAGES)(
  '%s shows what the program prints (npm run docs rewrites it), and its links lead somewhere',
  (page) => {
    expect(rerun(read(page))).toBe(read(page));
    const targets = [...read(page).matchAll(/\]\(([^)#:]+)[)#]/g)].map(([, target]) =>
      join(dirname(packagePath(page)), target),
    );
    expect(targets.filter((path) => !existsSync(path))).toEqual([]);
  },
);

test('the page of tunables is the catalogue', () => {
  expect(read('docs/tunables.md')).toBe(tunablesPage());
});

test.each(PAGES)('each row of a table in %s has as many cells as its heading', (page) => {
  const cells = (row) => row.replaceAll('\\|', '').split('|').length;
  const tables = read(page).match(/(^\|.*\n)+/gm) ?? [];
  const rows = tables.map((table) => table.trimEnd().split('\n'));
  expect(rows.flatMap(([heading, ...rest]) => rest.filter((row) => cells(row) !== cells(heading)))).toEqual([]);
});
