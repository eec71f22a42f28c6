// The sandbox's own root, made in a folder of the host: AIX's commands at their paths, and the machine's files.
import {
  chmodSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  realpathSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { basename, delimiter, dirname, join } from 'node:path';
import { UserError } from '../../base/errors.ts';
import { MACHINE_COMMANDS } from '../../commands/machine-commands.ts';
import type { FileChanges } from '../../link/protocol.ts';
import type { Partition } from '../../partition/partition.ts';
import { writeContent } from './carry.ts';
import { PRELOADED } from './interpreters.ts';
import { DATA_FOLDERS, HOST_BIN, OWN, PLAIN, PROC } from './layout.ts';
import { START_FILES } from './start-files.ts';
import { type Tools, wrappers } from './wrappers.ts';

/** The host's programs that are offered. The others, such as free and lscpu, would describe the host. */
const HOST_TOOLS =
  `awk base64 basename bash bc bzip2 cal cat chgrp chmod chown cksum clear cmp comm cp cpio csplit cut dc dd diff dirname du ed
env expand expr false file find fmt fold gawk getopt grep gunzip gzip head iconv join ln locale ls md5sum mkdir mkfifo mktemp
more mv nice nl nohup od paste pr printenv printf pwd readlink realpath rev rm rmdir sed seq sha1sum sha256sum sort split
stat strings stty sum tail tar tee test time timeout touch tput tr true tty unexpand uniq wc which xargs yes zcat [`.split(
    /\s+/,
  );
const INTERPRETERS = /^(perl|python|ruby|ansible)[\w.-]*$/;
/** They are the simulated shell's own, and have no folder there. */
const SHELL_PROGRAMS = ['sim', 'sleep', 'ulimit'];
const FOLDERS = [
  '/tmp',
  '/var/tmp',
  '/var/log',
  '/var/adm',
  '/var/run',
  '/proc',
  '/etc/tunables',
  '/etc/security',
  '/usr/sbin',
  '/home',
  '/opt',
  '/root',
  ...DATA_FOLDERS,
];
/** Where administrators put the programs that AIX lacks, and so where a script's first line looks for them. */
const ADDED_BINS = ['/opt/freeware/bin', '/usr/local/bin'];
const ADDED = ['bash', 'gawk', 'perl', 'python', 'python3', 'sudo'];
const LINKS = { '/bin': 'usr/bin', '/sbin': 'usr/sbin', '/proc/self': `${PROC}/self` };
const ETC = {
  '/etc/nsswitch.conf': 'passwd: files\ngroup: files\nhosts: files\n',
  '/etc/hosts': '127.0.0.1\tloopback localhost\n',
};

export const HOST_BINS = ['/usr/bin', '/bin'];

/** Where a file of the host is seen inside. */
export function inside(path: string): string {
  const real = realpathSync.native(path);
  const folder = HOST_BINS.indexOf(dirname(real));
  return folder < 0 ? real : `${HOST_BIN}${folder || ''}/${basename(real)}`;
}

function hostTool(names: string[], folders = HOST_BINS): string | undefined {
  const found = names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  return found && inside(found);
}

function toolsOfHost(node: string): Tools {
  const ksh = hostTool(['ksh93', 'ksh'], [...HOST_BINS, ...(process.env.PATH ?? '').split(delimiter)]);
  if (!ksh || /mksh|pdksh|oksh/.test(ksh)) throw new UserError('the sandbox needs ksh93: install the package ksh');
  const needed = (...names: string[]): string => {
    const path = hostTool(names);
    if (!path) throw new UserError(`the sandbox needs ${names.at(-1)}, which this computer lacks`);
    return path;
  };
  for (const name of ['grep', 'awk', 'sed', 'cut', 'cp', 'dd', 'tail']) needed(name);
  return { sh: needed('dash', 'sh'), ksh, node, perl: hostTool(['perl']) };
}

/** Returns where the host's sh is. */
export function makeTree(root: string, node: string, files: FileChanges, { machine, installation }: Partition): string {
  const made = new Set<string>();
  const at = (path: string): string => {
    if (!made.has(dirname(path))) mkdirSync(join(root, dirname(path)), { recursive: true });
    made.add(dirname(path));
    return join(root, path);
  };
  const taken = new Set<string>();
  const link = (path: string, target: string | undefined): void => {
    if (target !== undefined && !taken.has(path)) symlinkSync(target, at(path));
    if (target !== undefined) taken.add(path);
  };
  const tools = toolsOfHost(node);
  for (const folder of FOLDERS) mkdirSync(at(folder), { recursive: true });
  for (const [path, text] of Object.entries(wrappers(tools))) {
    if (HOST_TOOLS.includes(basename(path)) && !hostTool([basename(path)])) continue;
    writeFileSync(at(path), text, { mode: 0o755 });
    taken.add(path);
  }
  for (const [path, text] of Object.entries({ ...ETC, ...START_FILES, ...PRELOADED, ...files }))
    if (text !== null && !taken.has(path))
      writeContent(
        at(path),
        text,
        String(text).startsWith('#!') ? 0o755 : (installation.statuses?.[path]?.mode ?? 0o644) | 0o600,
      );
  // The machine would not read an edit.
  chmodSync(at('/etc/filesystems'), 0o444);
  for (const { name, aliases = [], folder, level = machine.spec.level } of Object.values(MACHINE_COMMANDS).flat())
    for (const one of folder && level === machine.spec.level ? [name, ...aliases] : [])
      link(`${folder}/${one}`, `${OWN}/shim`);
  for (const name of SHELL_PROGRAMS) link(`/usr/bin/${name}`, `${OWN}/shim`);
  for (const name of ['sh', 'ksh93', 'bsh']) link(`/usr/bin/${name}`, 'ksh');
  link('/usr/bin/nawk', 'awk');
  for (const name of HOST_TOOLS) if (taken.has(`/usr/bin/${name}`)) link(`${PLAIN}/${name}`, hostTool([name]));
  for (const name of [...HOST_TOOLS, ...readdirSync('/usr/bin').filter((one) => INTERPRETERS.test(one))])
    link(`/usr/bin/${name}`, hostTool([name]));
  link('/usr/bin/python', hostTool(['python3']));
  for (const folder of ADDED_BINS)
    for (const name of ADDED)
      if (taken.has(`/usr/bin/${name}`) && !lstatSync(`${folder}/${name}`, { throwIfNoEntry: false }))
        link(`${folder}/${name}`, `/usr/bin/${name}`);
  for (const [path, target] of Object.entries(LINKS)) link(path, target);
  return tools.sh;
}
