// A program written against a release keeps working. Each folder here is the record of one release, and never changes.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { packagePath } from '../../src/node/package-files.ts';
import { boot } from '../../scripts/testing/aix.ts';
import { start, aixsim } from '../../scripts/testing/cli.ts';
import { commandLinesOf, flagsOf, hostFor, namesOf, shellLinesOf } from '../../scripts/release/promises.ts';
import { scratch } from '../../scripts/testing/scratch.ts';

const DIST = packagePath('dist');
const dropped = (then, now = []) => then.filter((item) => !now.includes(item));
const droppedFrom = (then, now) =>
  Object.entries(then).flatMap(([key, items]) => dropped(items, now[key]).map((item) => `${key} ${item}`));

const RELEASES = readdirSync(import.meta.dirname).filter((name) => /^\d/.test(name));
const recordOf = (version) => JSON.parse(readFileSync(join(import.meta.dirname, version, 'record.json'), 'utf8'));
/** A later release records only the lines that it adds. */
const ALL_LINES = RELEASES.flatMap((version) => recordOf(version).commandLines);

describe.each(RELEASES)('release %s', (version) => {
  const release = join(import.meta.dirname, version);
  const record = recordOf(version);
  const host = () => hostFor(release, DIST, scratch(), aixsim);

  test('every subcommand and flag is still offered, and some recorded line uses it', async () => {
    expect(droppedFrom(record.flags, await flagsOf(host()))).toEqual([]);
    const isUsed = (name, flag) =>
      ALL_LINES.some(({ line }) => line.includes(` ${name}`) && line.includes(` ${flag}`));
    const unused = Object.entries(record.flags).flatMap(([name, flags]) =>
      flags.filter((flag) => !['-h', '--help', '--version'].includes(flag) && !isUsed(name, flag)),
    );
    expect(unused).toEqual([]);
  });

  test('every machine, example, drill and shim keeps its name', async () => {
    expect(droppedFrom(record.names, await namesOf(host()))).toEqual([]);
  });

  test("every command line keeps its exit code and JSON fields, and the manual's files still run", async () => {
    const now = await commandLinesOf(release, host());
    const seen = record.commandLines.map(({ line, fields }, index) => ({
      line,
      status: now[index].status,
      lost: dropped(fields, now[index].fields),
    }));
    expect(seen).toEqual(record.commandLines.map(({ line, status }) => ({ line, status, lost: [] })));
  });

  test("the shell's commands still take their flags", async () => {
    expect(await shellLinesOf(release, boot)).toEqual(record.shellLines);
  });

  test("a program written against the API's types still compiles", async () => {
    expect(dropped(record.exports, Object.keys(await import(join(DIST, 'index.js'))))).toEqual([]);
    const types = readFileSync(join(release, 'api.d.ts'), 'utf8').match(/(?<=^export (?:interface|type) )\w+/gm);
    const program = join(scratch(), 'program.ts');
    const lines = [
      `import type * as Then from ${JSON.stringify(join(release, 'api.js'))};`,
      `import type * as Now from ${JSON.stringify(join(DIST, 'index.js'))};`,
      'export const whole: typeof Then = {} as typeof Now;',
      'export const options: Required<Then.BootOptions> extends Now.BootOptions ? 1 : 0 = 1;',
      ...types.map((name) => `export type Keys${name} = Pick<Now.${name}, keyof Then.${name}>;`),
    ];
    writeFileSync(program, lines.join('\n'));
    const flags = '--strict --noEmit --skipLibCheck --lib es2023,dom --module esnext --moduleResolution bundler';
    const compiler = packagePath('node_modules', 'typescript', 'bin', 'tsc');
    const { done } = start(process.execPath, [compiler, ...flags.split(' '), program], { cwd: scratch() });
    expect(await done).toMatchObject({ stdout: '', status: 0 });
  });
});
