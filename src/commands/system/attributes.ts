// lsdev, lsattr and chdev. The names and one-line descriptions are the ones that scripts match.

import { UserError } from '../../base/errors.ts';
import { largest } from '../../base/numbers.ts';
import { PAGE, PAGES_PER_MB, parseChoice, parseCount } from '../../base/sizes.ts';
import { left, lines, splitAssignment } from '../../base/text.ts';
import { smtOf, virtualCpus } from '../../machine/devices/cores.ts';
import { findDisk, LARGEST_REQUEST } from '../../machine/devices/disk.ts';
import type { Disk } from '../../machine/devices/types.ts';
import { visibleFrames } from '../../machine/memory/compression.ts';
import { attributeOf, type MachineSpec } from '../../machine/spec.ts';
import type { Machine } from '../../machine/state.ts';
import { retune } from '../../machine/tuning.ts';
import type { Context } from '../command.ts';
import { exclusive, type Flags, misuse, notSimulated, parseCall, required } from '../flags.ts';
import { pvidOf } from '../storage/lvm.ts';
import { CLOCK_MHZ, type Device, devicesOf, FIRMWARE, processorType } from './devices.ts';
import { MODEL } from './identity.ts';

interface Attribute {
  name: string;
  value: string;
  description: string;
  /** What chdev accepts: a range such as 0...100, or a list with commas. Empty if it cannot be set. */
  range: string;
}

const BOOLEAN = 'true,false';

const parseRows = (rows: string): Attribute[] =>
  rows
    .trim()
    .split('\n')
    .map((row) => {
      const [name, value, description, range = ''] = row.split('|');
      return { name, value, description, range };
    });

function systemAttributes(m: Machine): Attribute[] {
  const { spec } = m;
  const shared = spec.entitlement !== undefined;
  const all = parseRows(`
SW_dist_intr|false|Enable SW distribution of interrupts|${BOOLEAN}
autorestart|true|Automatically REBOOT OS after a crash|${BOOLEAN}
boottype|disk|N/A
capacity_inc|${shared ? '0.01' : '1.00'}|Processor capacity increment
capped|${!shared}|Partition is capped
chown_restrict|true|Chown Restriction Mode|${BOOLEAN}
conslogin|enable|System Console Login
cpuguard|enable|CPU Guard|enable,disable
dedicated|${!shared}|Partition is dedicated
enhanced_RBAC|true|Enhanced RBAC Mode|${BOOLEAN}
ent_capacity|${(spec.entitlement ?? virtualCpus(spec)).toFixed(2)}|Entitled processor capacity
frequency|6400000000|System Bus Frequency
fullcore|false|Enable full CORE dump|${BOOLEAN}
fwversion|${FIRMWARE}|Firmware version and revision levels
ghostdev|0|Recreate ODM devices on system change / modify PVID|0...2
iostat|true|Continuously maintain DISK I/O history|${BOOLEAN}
keylock|normal|State of system keylock at boot time
log_pg_dealloc|true|Log predictive memory page deallocation events|${BOOLEAN}
max_capacity|${virtualCpus(spec).toFixed(2)}|Maximum potential processor capacity
max_logname|9|Maximum login name length at boot time|9...256
maxbuf|20|Maximum number of pages in block I/O BUFFER CACHE|20...1000
maxmbuf|0|Maximum Kbytes of real memory allowed for MBUFS|0...1048576
maxpout|${attributeOf(spec, 'maxpout')}|HIGH water mark for pending write I/Os per file|0...32767
maxuproc|${attributeOf(spec, 'maxuproc')}|Maximum number of PROCESSES allowed per user|1...131072
min_capacity|${shared ? '0.05' : '1.00'}|Minimum potential processor capacity
minpout|${attributeOf(spec, 'minpout')}|LOW water mark for pending write I/Os per file|0...32767
modelname|${MODEL}|Machine name
ncargs|256|ARG/ENV list size in 4K byte blocks|6...1024
nfs4_acl_compat|secure|NFS4 ACL Compatibility Mode|secure,common
ngroups_allowed|128|Number of Groups Allowed|128...2048
os_uuid|00f00000-4c00-4000-8000-000000000001|N/A|00f00000-4c00-4000-8000-000000000001
pre430core|false|Use pre-430 style CORE dump|${BOOLEAN}
pre520tune|disable|Pre-520 tuning compatibility mode|enable,disable
realmem|${visibleFrames(m) * 4}|Amount of usable physical memory in Kbytes
rtasversion|1|Open Firmware RTAS version
sed_config|select|Stack Execution Disable (SED) Mode|off,select,setidfiles,all
variable_weight|${shared ? 128 : 0}|Variable processor capacity weight`);
  return all
    .filter(({ name }) => name !== 'ngroups_allowed' || spec.level.startsWith('7'))
    .map((one) => ({ ...one, value: (one.range && spec.attributes?.[one.name]) || one.value }));
}

function memoryAttributes({ memoryFrames }: Machine): Attribute[] {
  const megabytes = Math.floor(memoryFrames / PAGES_PER_MB);
  return parseRows(`
ent_mem_cap||I/O memory entitlement in Kbytes
goodsize|${megabytes}|Amount of usable physical memory in Mbytes
mem_exp_factor||Memory expansion factor
size|${megabytes}|Total amount of physical memory in Mbytes
var_mem_weight||Variable memory capacity weight`);
}

const processorAttributes = ({ spec }: Machine): Attribute[] =>
  parseRows(`
frequency|${CLOCK_MHZ * 1e6}|Processor Speed
smt_enabled|${smtOf(spec) > 1}|Processor SMT enabled
smt_threads|${smtOf(spec)}|Processor SMT threads
state|enable|Processor state
type|${processorType(spec)}|Processor type`);

/** The simulated disks take any number of requests at once, so the depth is AIX's greatest. */
const diskAttributes = (disk: Disk): Attribute[] =>
  parseRows(`
PCM|PCM/friend/vscsi|Path Control Module
algorithm|fail_over|Algorithm|fail_over
hcheck_cmd|test_unit_rdy|Health Check Command|test_unit_rdy,inquiry
hcheck_interval|0|Health Check Interval|0...3600
hcheck_mode|nonactive|Health Check Mode|enabled,failed,nonactive
max_transfer|0x${(LARGEST_REQUEST * PAGE).toString(16)}|Maximum TRANSFER Size|0x20000,0x40000,0x80000,0x100000
pvid|${pvidOf(disk).padEnd(32, '0')}|Physical volume identifier
queue_depth|256|Queue DEPTH|1...256
reserve_policy|no_reserve|Reserve Policy|no_reserve,single_path`);

function attributesOf(m: Machine, name: string): Attribute[] {
  const device = devicesOf(m).find((candidate) => candidate.name === name);
  if (!device)
    throw new UserError(
      `0514-519 The following device was not found in the customized device configuration database:\n\t${name}`,
    );
  if (device.kind === 'processor') return processorAttributes(m);
  if (device.kind === 'disk') return diskAttributes(findDisk(m, name));
  if (name !== 'sys0' && name !== 'mem0') throw notSimulated(`the configuration of ${name}`);
  return name === 'sys0' ? systemAttributes(m) : memoryAttributes(m);
}

function attributeNamed(all: Attribute[], name: string): Attribute {
  const found = all.find((attribute) => attribute.name === name);
  if (found) return found;
  throw new UserError(
    `0514-528 The "${name}" attribute does not exist in the predefined device configuration database.`,
  );
}

/** Each column is as wide as its longest value. -H adds the names, and -F gives a format made of them. */
function listing(flags: Flags, columns: string[], rows: string[][]): string[] {
  const format = flags.value('F');
  const all = flags.has('H') ? [columns, [], ...rows] : rows;
  const names = format?.split(/[^a-z_]+/).filter(Boolean) ?? columns;
  const unknown = names.find((name) => !columns.includes(name));
  if (unknown) throw new UserError(`0514-515 Invalid column name in format string: ${unknown}`);
  const widths = columns.map((_, column) => largest(all.map((row) => row[column]?.length ?? 0)));
  const aligned = !format || /^[a-z_ ]+$/.test(format);
  return all.map((row) =>
    (format ?? columns.join(' '))
      .replace(/[a-z_]+/g, (name) => {
        const column = columns.indexOf(name);
        return left(row[column] ?? '', aligned ? widths[column] : 0);
      })
      .trimEnd(),
  );
}

export function lsattr(context: Context): Promise<void> {
  const flags = parseCall(context, 'EDRPOHl:a:F:', 'cfhstZ');
  exclusive(context, flags, 'E', 'D', 'R', 'P');
  exclusive(context, flags, 'O', 'F');
  if (![...'EDRP'].some(flags.has)) throw misuse(context, 'One of -D, -E, -P and -R is required.');
  const { m } = context;
  const machine = flags.has('D') ? { ...m, spec: { ...m.spec, attributes: undefined } } : m;
  const all = attributesOf(machine, required(context, flags, 'l'));
  const names = flags.values('a').flatMap((list) => list.split(/[ ,]+/));
  const chosen = names.length ? names.map((name) => attributeNamed(all, name)) : all;
  if (flags.has('R')) {
    const { range } = attributeNamed(all, required(context, flags, 'a'));
    return context.out(lines(range.includes('...') ? [`${range} (+1)`] : range.split(',')));
  }
  if (flags.has('O')) {
    const row = (key: 'name' | 'value'): string => chosen.map((attribute) => attribute[key]).join(':');
    return context.out(lines([`#${row('name')}`, row('value')]));
  }
  const rows = chosen.map(({ name, value, description, range }) => [
    name,
    value,
    description,
    range ? 'True' : 'False',
  ]);
  return context.out(lines(listing(flags, ['attribute', 'value', 'description', 'user_settable'], rows)));
}

export function lsdev(context: Context): Promise<void> {
  const flags = parseCall(context, 'CHc:l:S:F:', 'fhpPrstx');
  const wanted = ({ name, kind }: Device): boolean =>
    kind === (flags.value('c') ?? kind) &&
    name === (flags.value('l') ?? name) &&
    /^[a1]/i.test(flags.value('S') ?? 'a');
  const rows = devicesOf(context.m)
    .filter(wanted)
    .map(({ name, location, description }) => [name, 'Available', location, description]);
  return context.out(lines(listing(flags, ['name', 'status', 'location', 'description'], rows)));
}

function checkedValue({ name, range }: Attribute, value = ''): string {
  if (!range)
    throw new UserError(`0514-017 The following attributes are not valid for the specified device:\n\t${name}`);
  const [least, most] = range.split('...').map(Number);
  return most === undefined ? parseChoice(value, name, range.split(',')) : String(parseCount(value, name, least, most));
}

export async function chdev(context: Context): Promise<void> {
  const flags = parseCall(context, 'l:a:PT', 'fghpUw');
  exclusive(context, flags, 'P', 'T');
  const { m } = context;
  const device = required(context, flags, 'l');
  const all = attributesOf(m, device);
  if (device.startsWith('hdisk')) throw notSimulated("changing a disk's attributes");
  required(context, flags, 'a');
  const assignments = flags.values('a').flatMap((list) => list.split(/\s+/).map(splitAssignment));
  const values = Object.fromEntries(
    assignments.map(([name, value]) => [name, checkedValue(attributeNamed(all, name), value)]),
  );
  const change = (spec: MachineSpec): MachineSpec =>
    Object.assign(spec, { attributes: { ...spec.attributes, ...values } });
  const after = change({ ...(flags.has('P') ? context.partition.installation.spec : m.spec) });
  const [high, low] = [attributeOf(after, 'maxpout'), attributeOf(after, 'minpout')];
  if (low >= high && low + high > 0)
    throw new UserError(`0514-018 minpout (${low}) must be less than maxpout (${high}), unless both are 0.`);
  if (!flags.has('T')) await context.partition.commit(({ spec }) => change(spec));
  if (!flags.has('P')) change(m.spec);
  retune(m);
  await context.out(`${device} changed\n`);
}
