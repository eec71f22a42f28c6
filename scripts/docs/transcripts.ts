// The transcripts in the docs. In a `console` block, `$ ` starts a host command, and `# ` one for the simulated shell
// that the last `$ ` line opened. A block marked `file=NAME` is written to that file first.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { shellQuote } from '../../src/base/text.ts';
import { packagePath } from '../../src/node/package-files.ts';

const BLOCK = /(?<=^```console\n)[\s\S]*?(?=^```$)/gm;
const COMMAND = /^[$#] .*/gm;
const DIVIDER = '<<next>>\n';

export const PAGES = [
  'README.md',
  ...readdirSync(packagePath('docs')).flatMap((file) => (file.endsWith('.md') ? `docs/${file}` : [])),
];

/** The page with each command's present output under it. */
export function rerun(page) {
  const folder = mkdtempSync(join(tmpdir(), 'aixsim-docs-'));
  const program = [process.execPath, packagePath('dist', 'aixsim.js')].map(shellQuote).join(' ');
  writeFileSync(join(folder, 'aixsim'), `#!/bin/sh\nexec ${program} "$@"\n`, { mode: 0o755 });
  for (const [, name, text] of page.matchAll(/^```\w+ file=(\S+)\n([\s\S]*?)^```$/gm))
    writeFileSync(join(folder, name), text);
  const env = { ...process.env, AIXSIM_HOME: join(folder, 'store'), PATH: `${folder}:${process.env.PATH}` };
  const host = (line) =>
    spawnSync('sh', ['-c', `exec 2>&1; ${line}`], { cwd: folder, env, input: '', encoding: 'utf8' }).stdout;

  const commands = (page.match(BLOCK) ?? []).join('').match(COMMAND) ?? [];
  const outputs = commands
    .join('\n')
    .split(/^\$ /m)
    .slice(1)
    .flatMap((group) => {
      const [line, ...typed] = group.trimEnd().split('\n# ');
      const script = typed.map((command) => `${command}\nprintf ${shellQuote(DIVIDER)}\n`).join('');
      return typed.length
        ? [
            '',
            ...host(`${line} -c ${shellQuote(script)}`)
              .split(DIVIDER)
              .slice(0, typed.length),
          ]
        : [host(line)];
    });
  rmSync(folder, { recursive: true });
  return page.replace(BLOCK, (block) =>
    block
      .match(COMMAND)
      .map((command) => `${command}\n${outputs.shift()}`)
      .join(''),
  );
}
