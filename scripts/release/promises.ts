// What programs can see of a build: its flags, exit codes, JSON fields and names. A release's record is made by
// `npm run record-release`, and cli/promises/promises.test.ts holds every later build to it.
import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { shellQuote } from '../../src/base/text.ts';

const linesIn = (path) => readFileSync(path, 'utf8').trimEnd().split('\n');

/** Every field of a JSON value, as `path: type`. */
function fieldsOf(value, path = '') {
  if (Array.isArray(value)) return [`${path}: array`, ...value.flatMap((item) => fieldsOf(item, `${path}[]`))];
  if (value === null || typeof value !== 'object') return [`${path}: ${value === null ? 'null' : typeof value}`];
  return Object.entries(value).flatMap(([name, item]) => fieldsOf(item, `${path}.${name}`));
}

/** A host shell in `folder`, with the release's input files, a store of its own, and that build as `aixsim`. `inProcess` is a quicker way to run it. */
export function hostFor(release, dist, folder, inProcess?) {
  cpSync(join(release, 'files'), folder, { recursive: true });
  const program = [process.execPath, join(dist, 'aixsim.js')].map(shellQuote).join(' ');
  writeFileSync(join(folder, 'aixsim'), `#!/bin/sh\nexec ${program} "$@"\n`, { mode: 0o755 });
  const env = { ...process.env, AIXSIM_HOME: join(folder, 'store'), PATH: `${folder}:${process.env.PATH}` };
  return async (line) => {
    const words = line.match(/'[^']*'|"[^"]*"|\S+/g);
    const isPlain = words[0] === 'aixsim' && words.every((word) => /^(['"]|[\w%,./:=-]+$)/.test(word));
    if (inProcess && isPlain)
      return inProcess(
        words.slice(1).map((word) => word.replace(/^['"](.*).$/, '$1')),
        { env, cwd: folder },
      );
    return spawnSync('sh', ['-c', line], { cwd: folder, env, input: '', encoding: 'utf8', timeout: 60_000 });
  };
}

export async function flagsOf(host) {
  const help = async (name) => (await host(`aixsim ${name} --help`)).stdout;
  const names = /^Subcommands.*\n((?: .*\n)+)/m.exec(await help(''))[1].match(/(?<=^ {2})\w+/gm);
  const flags = {};
  for (const name of ['', ...names]) {
    const own = (await help(name)).split('Examples:')[0].replace(/valgrind(\s+--\S+)+/, '');
    flags[name] = [...new Set(own.match(/(?<![\w-])(--[a-z][a-z-]+|-[ch]\b)/g))].sort();
  }
  return flags;
}

export async function namesOf(host) {
  const listed = async (words) => JSON.parse((await host(`aixsim ${words} --json`)).stdout).map(({ name }) => name);
  return {
    machines: await listed('machines'),
    examples: await listed('examples list'),
    drills: await listed('drill list'),
    shims: (await host('aixsim shims names > /dev/null; ls names')).stdout.trim().split('\n'),
  };
}

/** The lines run in order, in one folder and on one store. */
export async function commandLinesOf(release, host) {
  const results = [];
  for (const line of linesIn(join(release, 'command-lines.txt'))) {
    const { status, stdout } = await host(line);
    results.push({ line, status, fields: line.includes('--json') ? [...new Set(fieldsOf(JSON.parse(stdout)))] : [] });
  }
  return results;
}

/** Each line runs on a machine of its own, and stops at its first failure. */
export async function shellLinesOf(release, boot) {
  const results = [];
  for (const line of linesIn(join(release, 'shell-lines.txt'))) {
    const aix = await boot({ level: '7.1', memory: '1G' });
    results.push({ line, status: (await aix.run(`set -e; ${line}`)).status });
    await aix.close();
  }
  return results;
}
