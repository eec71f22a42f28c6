// The commands for users and for programs' files, whose code is loaded on first use.
import { administrative, type Command, onDemand, program } from '../command.ts';

const users = () => import('./users.ts');
const loader = () => import('./ldedit.ts');
const forRoot = (command: Command, manual?: string): Command => ({ ...command, rootOnly: true, manual });

export const id = program('id', '[-u|-g|-G] [-n] [User]', "show a user's IDs", onDemand(users, 'id'));

export const USER_COMMANDS: Command[] = [
  administrative(
    'lsuser',
    '[-c|-f] [-a Attribute...] ALL|User[,User...]',
    "show users' attributes",
    onDemand(users, 'lsuser'),
  ),
  forRoot(
    program('chuser', 'Attribute=Value... User', "change a user's limits or capabilities", onDemand(users, 'chuser')),
    'Sizes are in blocks of 512 bytes, -1 is unlimited, and an empty value brings the default back. A change applies from the next login: su - User. Of the limits, data and data_hard have an effect. capabilities=CAP_BYPASS_RAC_VMM,CAP_PROPAGATE lets a user pin shared memory and have large pages.',
  ),
  forRoot(program('mkuser', '[Attribute=Value...] User', 'add a user', onDemand(users, 'mkuser'))),
  forRoot(
    program(
      'lssec',
      '[-c] -f File -s Stanza -a Attribute...',
      'show a stanza of /etc/security/limits or user',
      onDemand(users, 'lssec'),
    ),
  ),
  forRoot(
    program(
      'chsec',
      '-f File -s Stanza -a Attribute=Value...',
      'change a stanza of /etc/security/limits or user',
      onDemand(users, 'chsec'),
    ),
  ),
  forRoot(
    program('ldedit', '-bOption... File', "change a program's maxdata or page sizes", onDemand(loader, 'ldedit')),
    'The options are maxdata:Bytes[/dsa], and datapsize:, stackpsize:, textpsize: and shmpsize: with 4K, 64K, 16M or 0 for none. File is a program, with any path, or the name of a workload. It applies from the next start, and LDR_CNTRL overrides it.',
  ),
  program('dump', '[-X Mode] -o [-v] File', "show a program's maxDATA", onDemand(loader, 'dump')),
];
