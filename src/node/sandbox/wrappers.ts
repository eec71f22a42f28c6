// The small scripts that make the host's tools act as AIX's. They run under the host's own sh, which starts quickest.
import { warnings } from './gnu-flags.ts';
import { LIBRARY } from './interpreters.ts';
import { become, DATA_FOLDERS, HOST_BIN, OWN, PLAIN, SHIM } from './layout.ts';
import { KILL } from './signals.ts';
import { KSHRC } from './start-files.ts';
import { TEXT_TOOLS } from './text-tools.ts';

/** Where each tool that a script needs lies inside the sandbox. */
export type Tools = Record<'sh' | 'ksh' | 'node', string> & {
  perl?: string;
};

/** The script is root already. Plugins call sudo because their agent is not. */
const SUDO = `while case $1 in --) shift; false ;; -[nEHS]) ;; -u) [ "$2" = root ] && shift ;; *) false; esac; do shift; done
case $1 in -*|'') echo 'sudo: only running a command as root is simulated' >&2; exit 1; esac
PATH=$PATH:/usr/sbin exec /usr/bin/env "$@"`;

/** A login would end with the call that made it, so it is given its commands at once. */
const SU = `for word; do case $word in -c*) exec ${SHIM} su "$@"; esac; done
[ -t 0 ] && { echo 'su: a login is not simulated in the sandbox; give it commands, with -c or as its input' >&2; exit 1; }
exec ${SHIM} su "$@" -c "$(${PLAIN}/cat)"`;

/** There is no syslog and no mail, so each says what it was given. */
const LOGGER = `file=
while getopts if:p:r:t: flag; do case $flag in f) file=$OPTARG ;; '?') exit 2; esac; done; shift $((OPTIND - 1))
if [ $# -gt 0 ]; then printf '%s\\n' "$*"; else ${PLAIN}/cat -- "\${file:--}"; fi | ${PLAIN}/sed 's/^/logger: not logged: /' >&2`;
const MAIL = `subject= copies=
while getopts s:c:b:r:v flag; do case $flag in s) subject=$OPTARG ;; [cb]) copies="$copies $OPTARG" ;; '?') exit 2; esac; done; shift $((OPTIND - 1))
[ $# -gt 0 ] || { echo "\${0##*/}: reading mail is not simulated" >&2; exit 2; }
printf '%s: not sent to %s: %s\\n' "\${0##*/}" "$*$copies" "$subject" >&2
${PLAIN}/sed 's/^/  /' >&2`;

const DATA = DATA_FOLDERS.flatMap((folder) => [folder, `${folder}/*`]).join('|');

/** Does `action` if a word may name a large file. The shim looks closer. */
const ifData = (action: string, others = ''): string =>
  `for word; do path=\${word#[io]f=}; case $path in /*) ;; *../*) path=/data ;; *) path=$PWD/$path; esac
  case $path in ${DATA}${others}) ${action}; esac
done
`;

/** These read whole files, which fills the machine's cache. */
const READERS = ['cksum', 'cmp', 'gzip', 'md5sum', 'sha1sum', 'sha256sum', 'sum', 'tar'];
const READ = `${SHIM} reading "$@"; break`;

/** Nothing is gained by copying a stand-in's zeros to /dev/null. */
const CAT = `${ifData(READ)}[ /dev/stdout -ef /dev/null -a $# != 0 ] && { other=; for word; do [ -f "$word" -a -r "$word" ] || other=1; done; [ "$other" ] || exit 0; }
${become('cat')} "$@"`;

/** A stand-in takes no room. AIX counts in blocks of 512 bytes. */
const DU = `size=; ${ifData('size=--apparent-size')}case $PWD in ${DATA}) size=--apparent-size; esac
${become('du')} -B512 $size "$@"`;

/** By path. A script that many names link to goes by the name that it was called by. */
export function wrappers(tools: Tools): Record<string, string> {
  const shim = `${tools.node} ${OWN}/shim.cjs`;
  const ksh = `_AST_FEATURES='UNIVERSE = att' ENV=${KSHRC}; export _AST_FEATURES ENV; exec ${tools.ksh} -E "$@"`;
  const bodies = {
    [SHIM]: `exec ${shim} "$@"`,
    [`${OWN}/shim`]: `exec ${shim} "\${0##*/}" "$@"`,
    '/usr/bin/ksh': ksh,
    ...TEXT_TOOLS,
    '/usr/bin/su': SU,
    '/usr/bin/sudo': SUDO,
    '/usr/bin/logger': LOGGER,
    '/usr/bin/mail': MAIL,
    '/usr/bin/mailx': MAIL,
    '/usr/bin/logname': 'echo root',
    ...(tools.perl && { '/usr/bin/perl': `exec ${tools.perl} -I${LIBRARY} -MAixsim "$@"` }),
    '/usr/bin/cp': `${ifData(`exec ${SHIM} cp "$@"`)}${become('cp')} "$@"`,
    '/usr/bin/dd': `${ifData(`exec ${SHIM} dd "$@"`, '|/dev/zero|/dev/*random')}${become('dd')} "$@"`,
    '/usr/bin/kill': `send() { ${KILL}; }\nsend "$@"`,
    '/usr/bin/cat': warnings('cat') + CAT,
    '/usr/bin/du': warnings('du') + DU,
    ...Object.fromEntries(READERS.map((name) => [`/usr/bin/${name}`, `${ifData(READ)}exec ${PLAIN}/${name} "$@"`])),
    '/usr/bin/echo': `exec ${HOST_BIN}/printf '%b\\n' "$*"`,
  };
  return Object.fromEntries(Object.entries(bodies).map(([path, body]) => [path, `#!${tools.sh}\n${body}\n`]));
}
