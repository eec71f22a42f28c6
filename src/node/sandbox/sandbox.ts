// exec --sandbox: runs a program under bubblewrap, in a file tree where the simulated machine is the only one.
import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { createReadStream, existsSync, fstatSync, mkdirSync, mkdtempSync, realpathSync, statSync } from 'node:fs';
import { constants, homedir } from 'node:os';
import { delimiter, join } from 'node:path';
import { pipeline } from 'node:stream';
import { codeOf, UsageError, UserError } from '../../base/errors.ts';
import type { HostFiles } from '../../base/host.ts';
import { defineCommand } from '../../commands/command.ts';
import type { Partition } from '../../partition/partition.ts';
import type { Session } from '../../shell/session.ts';
import { packagePath } from '../package-files.ts';
import { checkRunnable } from '../remote/exec.ts';
import { serve } from '../remote/server.ts';
import { shortTemporaryFolder } from '../remote/sockets.ts';
import { ClockFile } from './clock-file.ts';
import { LIBRARY } from './interpreters.ts';
import { CLOCK, DRIFT, isWithin, OWN, PROC, SOCKET } from './layout.ts';
import { FileMirror } from './mirror.ts';
import { coveredSockets, hostMounts, isReplaced, isTaken } from './mounts.ts';
import { BASH_ENV } from './start-files.ts';
import { HOST_BINS, inside, makeTree } from './tree.ts';

const ISOLATION = [
  '--unshare-all',
  '--unshare-user',
  '--uid',
  '0',
  '--gid',
  '0',
  '--cap-drop',
  'ALL',
  '--die-with-parent',
];
const AIX_PATH = ['/usr/bin', '/etc', '/usr/sbin'];
/** Where the current folder is shown if the sandbox has one of its own at that path, as it has /tmp. */
const CURRENT = '/current';
const INTERPRETER = /(^|\/)((k|ba|b)?sh(93)?|perl[\d.]*|python[\d.]*|ruby|ansible-playbook)$/;
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;

/** It outlives aixsim, even one that is killed, to take the sandbox's files away. */
const CLEANER = `trap '' INT TERM HUP QUIT; read ended; rm -rf "$1" 2>/dev/null || { sleep 1; chmod -R u+rwx "$1"; rm -rf "$1"; }`;

const profile = defineCommand('profile', '', 'refused in the sandbox', () => {
  throw new UserError('the store is out of reach in the sandbox');
});

export function checkBubblewrap(): void {
  if (process.platform !== 'linux')
    throw new UserError('the sandbox needs Linux, or WSL 2, with the package bubblewrap');
  const probe = [...ISOLATION, '--ro-bind', '/', '/', '--proc', '/proc', '--dev', '/dev', '/bin/sh', '-c', ':'];
  const { error, status, stderr } = spawnSync('bwrap', probe, { encoding: 'utf8' });
  if (codeOf(error) === 'ENOENT')
    throw new UserError('the sandbox needs bubblewrap: install the package bubblewrap, which has bwrap');
  if (status !== 0)
    throw new UserError(
      `the sandbox needs user namespaces, and bubblewrap cannot have them here (${(stderr ?? '').split('\n')[0]}); allow them, as with sysctl kernel.unprivileged_userns_clone=1`,
    );
}

export function writableFolders(given: string[]): string[] {
  return given.map((path) => {
    if (!statSync(path, { throwIfNoEntry: false })?.isDirectory())
      throw new UsageError(`--write ${path}: there is no such folder`);
    const real = realpathSync.native(path);
    if (isTaken(real) && real !== process.cwd())
      throw new UsageError(`--write ${path}: the sandbox has its own; name a folder within it`);
    if (['/', '/usr'].includes(real)) throw new UsageError(`--write ${path}: name a folder within it`);
    return real;
  });
}

/** A script's commands bring its files with them, so the machine itself reads none of the host's. */
const NO_FILES: HostFiles = { find: () => undefined, within: () => undefined, start: refuse, stream: refuse };

function refuse(path: string): never {
  throw new UserError(`${path}: No such file or directory`);
}

function environment(login: Session): NodeJS.ProcessEnv {
  const kept = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(TMPDIR|ENV|NODE_|AIXSIM_)/.test(name)),
  );
  const others = (kept.PATH ?? '')
    .split(delimiter)
    .filter((path) => path.startsWith('/') && !/\/sbin$/.test(path) && !HOST_BINS.includes(path));
  return {
    PYTHONUSERBASE: join(homedir(), '.local'),
    ANSIBLE_COLLECTIONS_PATH: `${join(homedir(), '.ansible/collections')}:/usr/share/ansible/collections`,
    ...kept,
    ...Object.fromEntries(login.state.variables.list('exported').filter(([name]) => name !== 'PWD')),
    ...{
      PATH: [...AIX_PATH, ...others].join(delimiter),
      BASH_ENV,
      // Scripts set AIX's locales, such as en_US, which the host lacks.
      PERL_BADLANG: '0',
      PYTHONPATH: [LIBRARY, ...(kept.PYTHONPATH ? [kept.PYTHONPATH] : [])].join(delimiter),
    },
  };
}

/** The program, or an interpreter's script, is shown even where it lies in a folder that is not. */
function scriptMounts([program, ...args]: string[], isShown: (path: string) => boolean): string[] {
  const script =
    INTERPRETER.test(program) && !args.some((word) => /^-\w*[ce]$/.test(word))
      ? args.find((word) => !word.startsWith('-'))
      : program;
  const isHidden = script?.startsWith('/') && /^\/(tmp|var)\//.test(script) && !isShown(script);
  return script && isHidden && statSync(script, { throwIfNoEntry: false })?.isFile()
    ? ['--ro-bind', script, script]
    : [];
}

function ended(child: ChildProcess): Promise<number> {
  let group: number | undefined;
  child.stdio[3]?.on('data', (text) => {
    group ??= Number(/"child-pid": (\d+)/.exec(String(text))?.[1]) || undefined;
  });
  // The sandbox has a session of its own, so even Ctrl-C must be passed on.
  for (const name of SIGNALS)
    process.on(name, () => {
      try {
        process.kill(-(group ?? Number.NaN), name);
      } catch {
        child.kill(name);
      }
    });
  return new Promise((resolve, reject) => {
    child
      .on('error', reject)
      .on('exit', (status, signal) => resolve(status ?? 128 + (signal ? constants.signals[signal] : 0)));
  });
}

export async function execInSandbox(partition: Partition, command: string[], writable: string[]): Promise<number> {
  const folder = mkdtempSync(join(shortTemporaryFolder(), 'aixsim-'));
  const cleaner = spawn('/bin/sh', ['-c', CLEANER, 'aixsim-cleaner', folder], {
    stdio: ['pipe', 'ignore', 'ignore'],
    detached: true,
  });
  cleaner.stdin.on('error', () => {});
  const [root, socket] = [join(folder, 'root'), join(folder, 'run', 'socket')];
  Object.assign(partition, { host: { ...partition.host, files: NO_FILES } });
  const clock = new ClockFile(partition, join(folder, 'clock'), join(folder, 'drift'));
  const mirror = new FileMirror(partition, () => clock.update());
  const server = await serve(partition, socket, { Sandbox: [profile] }, mirror);
  try {
    checkRunnable(folder);
    mkdirSync(root);
    const current = process.cwd();
    const place = (path: string): string => (path === current && isTaken(path) && path !== '/' ? CURRENT : path);
    const own = [...(current === '/' || current === '/usr' ? [] : [current]), ...writable];
    const placeOf = (path: string): string | undefined => {
      const real = realpathSync.native(path);
      const holder = own.find((one) => isWithin(real, one));
      return holder ? place(holder) + real.slice(holder.length) : isReplaced(real) ? undefined : real;
    };
    const nodeIsShown = HOST_BINS.some((bin) => isWithin(process.execPath, bin)) || !isReplaced(process.execPath);
    const node = nodeIsShown && !/\s/.test(process.execPath) ? inside(process.execPath) : `${OWN}/node`;
    const files = mirror.give();
    mirror.arrived(files);
    const sh = makeTree(root, node, files, partition);
    // An edit that no later command has carried in is carried in at the end.
    const afterwards = `trap : INT TERM HUP QUIT; /usr/bin/env "$@"; status=$?; ${node} ${OWN}/shim.cjs true; exit $status`;
    // A file that is given as standard input could be opened again, for writing, through /dev/stdin.
    const isFile = fstatSync(0).isFile() || fstatSync(0).isDirectory();
    const child = spawn(
      'bwrap',
      [
        ...[...ISOLATION, '--new-session', '--hostname', partition.machine.spec.hostname ?? 'aixsim', '--info-fd', '3'],
        ...['--bind', root, '/', ...hostMounts(), '--proc', PROC, '--dev', '/dev'],
        ...['--ro-bind', packagePath('dist', 'sandbox-shim.cjs'), `${OWN}/shim.cjs`, '--ro-bind', socket, SOCKET],
        ...['--ro-bind', join(folder, 'clock'), CLOCK, '--ro-bind', join(folder, 'drift'), DRIFT],
        ...(node === `${OWN}/node` ? ['--ro-bind', process.execPath, node] : []),
        ...own.flatMap((path) => [
          writable.some((one) => isWithin(path, one)) ? '--bind' : '--ro-bind',
          path,
          place(path),
        ]),
        ...scriptMounts(command, (path) => existsSync(path) && placeOf(path) === path),
        ...coveredSockets(placeOf),
        ...[
          '--chdir',
          place(current),
          '--',
          sh,
          '-c',
          partition.profile ? afterwards : 'exec /usr/bin/env "$@"',
          'aixsim',
          '--',
          ...command,
        ],
      ],
      {
        stdio: [isFile ? 'pipe' : 'inherit', 'inherit', 'inherit', 'pipe'],
        env: environment(mirror.login),
        detached: true,
      },
    );
    if (child.stdin) pipeline(createReadStream('', { fd: 0 }), child.stdin, () => {});
    return await ended(child);
  } finally {
    await server?.close();
    clock.close();
    cleaner.stdin.end('ended\n');
    await new Promise((resolve) => cleaner.on('close', resolve).on('error', resolve));
  }
}
