// The larger reports. Their code is loaded when one is used.
import { administrative, type Command, onDemand, program } from '../command.ts';

export const iostat: Command = {
  ...program(
    'iostat',
    '[-d|-t] [-ams] [-D [-l] [-R]] [-T] [-V] [Disk...] [Interval [Count]]',
    'report on the disks and the CPUs',
    onDemand(() => import('./iostat.ts'), 'iostat'),
  ),
  manual:
    "-d shows only the disks, and -t only the CPUs. -D adds service and queue times, in milliseconds; -l puts a disk on one line, and -R starts the least and greatest afresh at each interval. -s adds the system's totals, -a the adapter's, and -m each disk's path. -T adds the time, and -V leaves out idle disks. lspv and lsvg say what each disk holds.",
};

export const netstat: Command = {
  ...program(
    'netstat',
    '-m',
    'show that no network buffer was denied; a dash is a figure that is not simulated',
    onDemand(() => import('./netstat.ts'), 'netstat'),
  ),
  manual: 'Networks are not simulated, so no request for a buffer ever fails or waits.',
};

export const sar: Command = {
  ...administrative(
    'sar',
    '[-Abcdkmqruwy] [-P Cpus] [-o File] {Interval [Count] | -f File}',
    'report on the CPUs, paging (-r), queues (-q) or disks (-d)',
    onDemand(() => import('./sar.ts'), 'sar'),
  ),
  manual:
    'With -r, slots is free paging space in 4 KB blocks, and odio is file pages read and written. -c shows system calls, and -w switches. -o keeps every report in a file, for -f to show. With -P, -O sortcolumn=NAME,sortorder=asc|desc,topcount=N ranks the CPUs, as in mpstat. Raw I/O (-b), messages (-m) and terminals (-y) are not simulated, and stay at 0.',
};

export const mpstat = program(
  'mpstat',
  '[-a|-d|-i|-h|-s] [-O Sorting] [Interval [Count]]',
  'report on each logical CPU; a dash is a figure that is not simulated',
  onDemand(() => import('./mpstat.ts'), 'mpstat'),
);

export const amepat: Command = {
  ...program(
    'amepat',
    '[-c Percent|-C Cpus|-e Start[:Stop[:Step]]] [-t MB] [-n Rows] [-m MB] [-N] [Minutes [Samples]]',
    'say what Active Memory Expansion would cost this load',
    onDemand(() => import('./amepat.ts'), 'amepat'),
  ),
  rootOnly: true,
  manual:
    'It watches the machine, and then boots copies with less true memory and the same expanded size, or that of -t. It recommends the highest factor that costs under 15% of the processors, or what -c or -C allows. -e names the factors, -n their number, and -m the least gain. With -N, or no time, it only reports. -R File keeps what it saw, and -P File reports from that, as long as the machine and its load are the same.',
};

export const topas: Command = {
  ...program(
    'topas',
    '[-P [-U User]] [-i Seconds] [-p Processes] [-d Disks] [-n Nets]',
    'watch the whole machine on one screen',
    onDemand(() => import('../screens/topas.ts'), 'topas'),
  ),
  manual:
    'P switches to the list of processes, the left and right arrows choose the column to sort by, h shows the keys, and q quits.',
};

export const nmon: Command = {
  name: 'nmon',
  aliases: ['topas_nmon'],
  folder: '/usr/bin',
  synopsis: ['[-s Seconds]', '-f|-F File [-s Seconds] [-c Count] [-m Folder] [-t|-T] [-M] [-P] [-L] [-d]'],
  summary: 'watch the machine, or record it to a file',
  manual: `On the screen, m shows memory, M page sizes, t processes, c the CPUs and d the disks; h lists the keys, and q quits.
-f records in the background, as on AIX, into HOST_YYMMDD_HHMM.nmon; \`wait\` waits for it. The defaults are -s 300 -c 288. -t adds processes, -T their arguments too, -M page sizes, -P each paging space, -L large pages, and -d service times. -I is the least %CPU of a listed process. -x, -X and -z are the usual plans for a day, an hour, and a day without processes.`,
  run: onDemand(() => import('../nmon/nmon.ts'), 'nmon'),
};

export const procmap: Command = {
  ...program(
    'procmap',
    '[-F] [-S] [-X [-n] [-u] [-q]] Pid...',
    "show a process's address space",
    onDemand(() => import('./procmap.ts'), 'procmap'),
  ),
  manual:
    "Sizes are of addresses, whether or not their pages are in memory. -S adds shared memory. -X shows every range, with its page size and segment; then -n leaves them unsorted, -u chooses units, and -q drops the headings. A 32-bit program's heap starts at 20000000, or with a MAXDATA at 30000000. One library stands for them all.",
};
