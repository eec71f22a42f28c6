import { readdirSync, readFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { packagePath } from '../src/node/package-files.ts';

const LAYERS =
  'cli web node ui link practice lab analysis shell commands partition diagnosis input store machine tunables editing base'.split(
    ' ',
  );

test('imports go down the layers, and the engine uses no clock or global randomness', () => {
  const layerOf = (path) =>
    LAYERS.indexOf(
      relative(packagePath(), path)
        .replace(/^src\//, '')
        .split('/')[0],
    );
  const files = ['cli', 'src'].flatMap((top) =>
    readdirSync(packagePath(top), { recursive: true }).map((file) => packagePath(top, file)),
  );
  const sources = files.filter((path) => /(?<!\.test)\.tsx?$/.test(path));
  const upward = sources.flatMap((path) =>
    [...readFileSync(path, 'utf8').matchAll(/(?:from |import\()'(\.[^']+)'/g)]
      .filter(([, target]) => layerOf(resolve(dirname(path), target)) < layerOf(path))
      .map(([, target]) => `${path} imports ${target}`),
  );
  expect(sources.filter((path) => layerOf(path) < 0)).toEqual([]);
  expect(upward).toEqual([]);
  const engine = sources.filter((path) => layerOf(path) >= LAYERS.indexOf('machine'));
  expect(engine.filter((path) => /Math\.random|\bDate\b/.test(readFileSync(path, 'utf8')))).toEqual([]);
});
