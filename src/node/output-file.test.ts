import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { describe, expect, test } from 'vitest';
import { aixsim, output, PROGRAM, start } from '../../scripts/testing/cli.ts';
import { scratchFile } from '../../scripts/testing/scratch.ts';
import { packagePath } from './package-files.ts';

const DAY = packagePath('cli/promises/0.1.0/files/day.nmon');

describe.each([
  ['replay', ['replay', DAY, '--html'], /^<!doctype html>/],
  ['advise', ['advise', DAY, '--html'], /^<!doctype html>/],
  ['lab', ['lab', 'pageout', '--memory', '4M', '--seconds', '300', '--log'], /^daemon,second,/],
])('the output file of %s', (_, words, beginning) => {
  test("replaces a user's file only with --force, and its own earlier output always", async () => {
    const path = scratchFile('a.nmon', 'AAA,host,prod\n');
    expect(await aixsim([...words, path])).toMatchObject({ status: 2, stderr: expect.stringContaining('--force') });
    expect(readFileSync(path, 'utf8')).toBe('AAA,host,prod\n');
    await output([...words, path, '--force']);
    writeFileSync(path, `${readFileSync(path, 'utf8')}stale`);
    await output([...words, path]);
    expect(readFileSync(path, 'utf8')).toMatch(beginning);
    expect(readFileSync(path, 'utf8')).not.toMatch(/stale$/);
  });

  test('stays as it was when the disk fills', async () => {
    const path = scratchFile('out', 'old');
    const limited = ['-c', 'ulimit -f 1; exec "$@"', 'sh', process.execPath, PROGRAM, ...words, path, '--force'];
    expect(await start('sh', limited).done).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('cannot write'),
    });
    expect([readdirSync(dirname(path)), readFileSync(path, 'utf8')]).toEqual([['out'], 'old']);
  });
});
