// A machine to type at. It runs the built package, which is several times faster than the sources under the test runner.
import { createRequire } from 'node:module';
import { expect } from 'vitest';
import { packagePath } from '../../src/node/package-files.ts';

const built = createRequire(import.meta.url)(packagePath('dist', 'index.js'));

/** vmstat's rows by column name. The second `sy`, the CPU's, is `sys`. */
export function vmstatRows(text) {
  const rows = text
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/));
  const names = rows
    .find((row) => row.includes('avm'))
    .map((name, index, all) => (all.indexOf(name) < index ? 'sys' : name));
  return rows
    .filter((row) => /^\d+$/.test(row[0]) && row.length > 10)
    .map((row) => Object.fromEntries(row.map((cell, index) => [names[index], Number(cell)])));
}

/** The lines of vmstat -v and -s, by label. */
export const labelled = (text) =>
  Object.fromEntries(
    [...text.matchAll(/^ *([\d.]+) ([a-z].*?) *$/gm)].map(([, value, label]) => [label, Number(value)]),
  );

export const total = (rows, name) => rows.reduce((sum, row) => sum + row[name], 0);
export const average = (rows, name) => total(rows, name) / rows.length;

export async function boot(options = {}) {
  const aix = await built.boot(options);
  /** Runs commands that must succeed, and returns what they print. */
  const out = async (commands, input?) => {
    const { status, stdout, stderr } = await aix.run(commands, { input });
    expect(status, `${commands}\n${stderr}`).toBe(0);
    return stdout;
  };
  return {
    ...aix,
    out,
    vmstat: async (words) => vmstatRows(await out(`vmstat ${words}`)),
    totals: async () => labelled(await out('vmstat -sv')),
    json: async (commands) => JSON.parse(await out(commands)),
    value: async (name, command = 'vmo') => Number((await out(`${command} -o ${name}`)).split('=')[1]),
    /** How much each line of vmstat -s and -v grows over some commands. */
    async growth(commands) {
      const before = await this.totals();
      await out(commands);
      return Object.fromEntries(
        Object.entries(await this.totals()).map(([label, value]) => [label, value - before[label]]),
      );
    },
  };
}

/** The quickest machine to boot, for tests of the shell. */
export const tiny = () => boot({ memory: '64M' });
