// The commands for devices and hardware. Their code is loaded when one is used.
import { administrative, type Command, onDemand, program } from '../command.ts';

const attributes = () => import('./attributes.ts');
const hardware = () => import('./hardware.ts');

export const HARDWARE_COMMANDS: Command[] = [
  administrative(
    'lsdev',
    '[-C] [-c Class] [-l Name] [-H] [-F Format]',
    'list the devices',
    onDemand(attributes, 'lsdev'),
  ),
  administrative(
    'lsattr',
    '-E|-D|-R -l Name [-a Attribute]... [-H] [-O|-F Format]',
    'show the attributes of sys0, mem0 or a processor',
    onDemand(attributes, 'lsattr'),
  ),
  {
    ...administrative(
      'chdev',
      '-l sys0 -a Attribute=Value... [-P|-T]',
      "change the system's attributes",
      onDemand(attributes, 'chdev'),
    ),
    rootOnly: true,
    manual:
      'maxpout and minpout pace writers, and maxuproc limits the processes of each user but root. The other attributes are only stored. A change outlasts a boot; -P waits for one, and -T lasts only until one.',
  },
  administrative(
    'prtconf lsconf',
    '[-c] [-k] [-m] [-L] [-s]',
    'describe the hardware and the paging space',
    onDemand(hardware, 'prtconf'),
  ),
  {
    ...administrative(
      'bootinfo',
      '-r | -K | -y | -b | -p | -s Disk',
      'show real memory in kilobytes (-r), and other facts',
      onDemand(hardware, 'bootinfo'),
    ),
    rootOnly: true,
  },
  program(
    'getconf',
    '-a | Variable | DISK_SIZE Disk',
    'show a fact, such as REAL_MEMORY',
    onDemand(hardware, 'getconf'),
  ),
  administrative(
    'lssrad',
    '[-v] -a | -r | -s SRAD',
    'show the affinity domains, with their memory and CPUs',
    onDemand(() => import('./lssrad.ts'), 'lssrad'),
  ),
  administrative('smtctl', '', "show each processor's threads", onDemand(hardware, 'smtctl')),
  administrative('bindprocessor', '-q', 'list the logical CPUs', onDemand(hardware, 'bindprocessor')),
];

export const who = program(
  'who',
  '[-b] [-r] [am i]',
  'show who is logged in, or the time of the boot (-b)',
  onDemand(hardware, 'who'),
);
export const slibclean: Command = {
  ...administrative('slibclean', '', 'free the text of programs that are not running', onDemand(hardware, 'slibclean')),
  rootOnly: true,
};
