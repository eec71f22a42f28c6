// The commands for volumes and file systems. Their code is loaded when one is used.
import { administrative, type Command, onDemand, program } from '../command.ts';

const lvm = () => import('./lvm.ts');
const fileSystems = () => import('./file-systems.ts');

export const swap = administrative(
  'swap',
  '-l | -s | -a Device | -d Device',
  'list the active paging spaces, or their total',
  onDemand(() => import('./swap.ts'), 'swap'),
);

export const df = program(
  'df',
  '[-k|-m|-g] [-I|-P] [-T Type] [File...]',
  'show the space in the file systems',
  onDemand(fileSystems, 'df'),
);

export const fuser = administrative(
  'fuser',
  '[-c|-f] [-u] File...',
  'list the processes that have a large file open, or any on its file system (-c)',
  onDemand(() => import('./fuser.ts'), 'fuser'),
);

export const VOLUME_COMMANDS: Command[] = [
  administrative(
    'lsvg',
    '[-o] [-i] [-l|-p] [VolumeGroup...]',
    'describe volume groups, their volumes (-l) or disks (-p)',
    onDemand(lvm, 'lsvg'),
  ),
  administrative('lspv', '[-l] [Disk]', 'list the disks, or describe one', onDemand(lvm, 'lspv')),
  administrative('lslv', '[-l] LogicalVolume', 'describe a logical volume', onDemand(lvm, 'lslv')),
  {
    ...administrative(
      'chlv',
      '-x Partitions LogicalVolume...',
      'set the most partitions that a logical volume may have',
      onDemand(lvm, 'chlv'),
    ),
    rootOnly: true,
  },
  {
    ...administrative(
      'lvmo',
      '[-v VolumeGroup] -a | -o Tunable[=Value]',
      "show or set a volume group's pbufs",
      onDemand(lvm, 'lvmo'),
    ),
    rootOnly: true,
    manual: "Each disk gets the larger of its group's pv_pbuf_count and ioo's pv_min_pbuf. A change outlasts a boot.",
  },
  administrative(
    'lsfs',
    '[-c] [-a | -v Type | FileSystem...]',
    'list the file systems, with their stored options',
    onDemand(fileSystems, 'lsfs'),
  ),
  {
    ...administrative(
      'chfs',
      '-a options=List | -d options FileSystem',
      "store a file system's mount options",
      onDemand(fileSystems, 'chfs'),
    ),
    rootOnly: true,
    manual: 'They apply from the next mount or boot. man mount lists them.',
  },
];
