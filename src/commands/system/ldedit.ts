// ldedit and dump -o. A program's file is known by its last name alone.
import { UserError } from '../../base/errors.ts';
import { baseName } from '../../base/paths.ts';
import { lines, lookup } from '../../base/text.ts';
import { WORKLOAD_KINDS, type Workload } from '../../machine/behaviours/behaviours.ts';
import { checkModel, headerOf } from '../../machine/processes/address-space.ts';
import { type LoaderSettings, parseLoaderPageSize, parseMaxdata, REGIONS } from '../../machine/processes/login.ts';
import type { Request } from '../../machine/processes/request.ts';
import { formatHeader, headerPath, headersIn } from '../../partition/headers.ts';
import { applicationNames, findApplication } from '../../store/applications.ts';
import type { Context } from '../command.ts';
import { misuse, notSimulated, parseCall, required } from '../flags.ts';

const NOT_MODELLED = /^(maxstack|(no)?(rwexec|forkpolicy|shrsymtab|aslr|autoload)|rwexec_must|M)$/;

/** The key of a header, and the processes, running or ended, that are known to start from it. */
function programNamed({ m, partition, files }: Context, file: string): { key: string; members: Request[] } {
  const name = baseName(file);
  const workloads = [...m.formerWorkloads, ...m.workloads].filter(({ kind }) => kind !== 'copy' && kind !== 'sync');
  const members = workloads.flatMap((workload) => workload.members) as Workload[];
  const applications = new Map(
    applicationNames(partition.host, m.spec).map((one) => [
      one,
      findApplication(partition.host, m.spec, one)?.processes ?? [],
    ]),
  );
  const entries = [...applications.values()].flat();
  const programs = new Set([
    ...WORKLOAD_KINDS,
    ...entries.flatMap(({ program, run }) => [program, ...(/\bruns=([\w,.-]+)/.exec(run)?.[1].split(',') ?? [])]),
    ...members.flatMap((member) =>
      [member.program ?? [], member.kind === 'spawner' ? (member.runs ?? ['sh']) : []].flat(),
    ),
    ...Object.keys(headersIn(partition.installation.files)),
  ]);
  const leader = workloads.findLast((workload) => workload.name === name)?.members[0];
  const key = programs.has(name) ? name : leader ? (leader.program ?? name) : applications.get(name)?.[0]?.program;
  if (key === undefined) {
    const known = [...new Set([...programs, ...workloads.map((workload) => workload.name)])].sort();
    const problem = files.find(file) ? 'is not a program' : 'is not a known program';
    throw new UserError(`${file} ${problem}; there are ${known.join(', ')}`);
  }
  return { key, members: members.filter((one) => (one.program ? [one.program] : [one.kind, one.name]).includes(key)) };
}

function apply(header: LoaderSettings, option: string): void {
  const [, name, value = ''] = /^([^:=]*)(?:[:=](.*))?$/s.exec(option) ?? [];
  const region = REGIONS.find((one) => name === `${one}psize`);
  if (name === 'maxdata' || name === 'D') {
    header.dsa = /\/dsa$/i.test(value);
    header.maxdata = parseMaxdata(value.replace(/\/dsa$/i, ''), `-b${name}`);
  } else if (region && value === '0') delete header.psizes[region];
  else if (region) {
    header.psizes[region] = parseLoaderPageSize(value, `-b${name}`);
    if (header.psizes[region] === '16M' && (region === 'stack' || region === 'text'))
      throw new UserError(`-b${name}:16M is not modelled: only data and shared memory can have large pages`);
  } else if (NOT_MODELLED.test(name)) throw new UserError(`-b${name} is not modelled`);
  else if (option === 'lpdata') header.psizes.data = '16M';
  else if (option === 'nolpdata') {
    if (header.psizes.data === '16M') delete header.psizes.data;
  } else
    throw new UserError(
      `-b${option} is not one of maxdata, ${REGIONS.map((one) => `${one}psize`).join(', ')}, lpdata and nolpdata`,
    );
}

export async function ldedit(context: Context): Promise<void> {
  const flags = parseCall(context, 'b:', 'V', 1);
  required(context, flags, 'b');
  const { key, members } = programNamed(context, flags.operands[0]);
  const header = lookup(headersIn(context.partition.installation.files), key) ?? { psizes: {} };
  for (const option of flags.values('b')) apply(header, option);
  if (members.at(-1)?.bits === 32) checkModel(header, 'maxdata');
  const [path, text] = [headerPath(key), formatHeader(header)];
  await context.partition.commit(({ files }) => {
    if (text) files[path] = text;
    else delete files[path];
  });
  await context.out(`ldedit:  File ${flags.operands[0]} updated.\n`);
}

/** Of the headers, only the lines that say something of a simulated program. */
export function dump(context: Context): Promise<void> {
  const flags = parseCall(context, 'ovX:', 'acdghlnprstuzHRT', 1);
  if (!flags.has('o')) throw misuse(context, 'The -o flag is required.');
  if (!['32', '64', '32_64', 'any'].includes(flags.value('X') ?? 'any')) throw notSimulated(`-X ${flags.value('X')}`);
  const [file] = flags.operands;
  const { key, members } = programNamed(context, file);
  const last = members.at(-1);
  const request = last?.name === key ? last : { kind: key };
  const { maxdata = 0, dsa } = headerOf(headersIn(context.partition.installation.files), request);
  const isNarrow = last?.bits === 32;
  if (flags.value('X') === (isNarrow ? '64' : '32'))
    throw new UserError(`${file}: 0654-108 file is not valid in the current object file mode.`);
  const hex = (value: number): string => `0x${value.toString(16).padStart(isNarrow ? 8 : 16, '0')}`;
  const row = (cells: string[]): string =>
    cells
      .map((cell, at) => cell.padEnd(isNarrow || at > 1 ? 12 : 20))
      .join('')
      .trimEnd();
  const verbose = [
    `Flags=( EXEC DYNLOAD ${dsa ? 'DSA ' : ''})`,
    isNarrow ? 'Magic = 0x1df  (32-bit XCOFF)' : 'Magic = 0x1f7  (64-bit XCOFF)',
  ];
  return context.out(
    lines([
      '',
      `${file}:`,
      '',
      ...(flags.has('v') ? ['\t\t\t***Object Module Header***', ...verbose, ''] : []),
      '\t\t\t***Optional Header***',
      row(['maxSTACK', 'maxDATA', 'SNbss', 'magic', 'modtype']),
      row([hex(0), hex(maxdata), '0x0003', '0x010b', '1L']),
    ]),
  );
}
