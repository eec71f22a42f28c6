// The small scripts that make the host's tools act as AIX's. They run under the host's own sh, which starts quickest.
import { shellQuote } from '../../base/text.ts';
import { LIBRARY } from './interpreters.ts';
import { CLOCK, HOST_BIN, OWN, PROC } from './layout.ts';

/** Where each tool that a script needs lies inside the sandbox. */
export type Tools = Record<'sh' | 'ksh' | 'node' | 'grep' | 'awk' | 'cut' | 'cp' | 'dd' | 'tail', string> & {
  perl?: string;
};

const KSHRC = `${OWN}/kshrc`;

/** ksh and bash have these built in, where they would act on the host. */
const BUILT_INS = `function kill { typeset word; for word; do case $word in [0-9]*) [ $word -gt 1 -a -d ${PROC}/$word ] 2>/dev/null || [ $word = 0 ] || { /usr/bin/kill "$@"; return; }; esac; done; command kill "$@"; }
function ulimit { /usr/bin/ulimit "$@" || return; case "$*" in *[0-9]|*unlimited) export AIXSIM_ULIMIT="$AIXSIM_ULIMIT ulimit $*; "; esac; }
`;

/** A lock file's owner is one of the script's own processes, which the machine does not know. */
const ownProcess = (shim: string): string => `pid= form= last=
for word; do case $last in -p) pid=$word;; -o) form=$form$word;; -fp) pid=$word form=$form-f;; esac; [ "$word" != -f ] || form=$form-f; last=$word; done
[ "$pid" -gt 1 -a -d "${PROC}/$pid" ] 2>/dev/null || exec ${shim} ps "$@"
read -r name < ${PROC}/$pid/comm
case $form in
  '') printf '%9s %6s %5s %s\\n' PID TTY TIME CMD $pid - 0:00 "$name";;
  pid=) echo $pid;;
  comm=) echo "$name";;
  *) echo "ps: $pid is the script's own process: only -p alone, -o pid= and -o comm= show it" >&2; exit 2;;
esac`;

const KSH = `builtin -d sleep
unset SECONDS; _began=$(<${CLOCK}); SECONDS=0
function SECONDS.get { typeset LC_ALL=C; .sh.value=$(printf %.3f $(( $(<${CLOCK}) - _began ))); }
function SECONDS.set { typeset LC_ALL=C; _began=$(( $(<${CLOCK}) - \${.sh.value} )); }
`;

/** bash cannot work a variable out when it is read, so only sleep puts its SECONDS right. */
const BASH = `OSTYPE=aix HOSTTYPE=powerpc MACHTYPE=powerpc-ibm-aix
function sleep { local had=$SECONDS from=$(<${CLOCK}) to; /usr/bin/sleep "$@" || return; to=$(<${CLOCK}); SECONDS=$(( had + (\${to/./} - \${from/./}) / 100000 )); }
`;

export const START_FILES = { [KSHRC]: KSH + BUILT_INS, [`${OWN}/bashrc`]: BASH + BUILT_INS };
export const BASH_ENV = `${OWN}/bashrc`;

/** grep -p prints the paragraphs in which the host's grep finds a line. */
const paragraphs = ({ grep, awk }: Tools): string => `
flags= separator= shape= patterns=0
while case $1 in --) shift; false;; -?*) ;; *) false;; esac; do
  word=\${1#-}; shift
  while [ -n "$word" ]; do
    rest=\${word#?}; letter=\${word%"$rest"}; word=$rest
    case $letter in
      p) separator=$word; word= ;;
      [vclqn]) shape=$shape$letter ;;
      e) [ -n "$word" ] || { word=$1; shift; }; wanted=\${wanted+$wanted
}$word; patterns=1; word= ;;
      [EFiwxsh]) flags="$flags -$letter" ;;
      *) echo "grep: -$letter is not supported with -p" >&2; exit 2 ;;
    esac
  done
done
[ $patterns = 1 ] || { wanted=$1; shift; }
[ $# = 0 ] && set -- -
copy=/tmp/.grep$$; trap 'rm -f $copy $copy.n' 0; status=1
for file; do
  cat -- "$file" > $copy || { failed=2; continue; }
  { echo 0; ${grep} $kind $flags -an -e "$wanted" $copy; } > $copy.n
  separator=$separator label=$([ $# -gt 1 ] && echo "$file:") ${awk} -F: -v shape=$shape '
    function flush() { if (text != "" && found != (shape ~ /v/)) { count++; if (shape !~ /[clq]/) print text }; text = ""; found = 0 }
    NR == FNR { hit[$1]; next }
    ENVIRON["separator"] == "" ? $0 == "" : $0 ~ ENVIRON["separator"] { flush(); next }
    { text = text ENVIRON["label"] (shape ~ /n/ ? FNR ":" : "") $0 "\\n"; if (FNR in hit) found = 1 }
    END { flush(); if (shape ~ /c/) print ENVIRON["label"] count + 0; exit !count }' $copy.n $copy &&
    { status=0; case $shape in *l*) echo "$file"; esac; }
done
exit \${failed-$status}`;

const grep = (tools: Tools, kind: string): string =>
  `for word; do case $word in --|-e|-f|[!-]*) break;; --*) ;; -p*|-[EFiwxsvclqnh]p*|-[EFiwxsvclqnh][EFiwxsvclqnh]p*) kind=${kind} exec ${tools.sh} ${OWN}/paragraphs "$@";; esac; done
exec ${tools.grep} ${kind} "$@"`;

/** AIX's cut takes the first character of a longer delimiter, and 0 as the first position. */
const cut = (tools: Tools): string => `before=
for word; do
  shift
  case $before in
    -d) word=\${word%"\${word#?}"} ;;
    -[cb]) case $word in 0-*) word=1\${word#0}; esac ;;
    *) case $word in -d??*) word=\${word%"\${word#-d?}"} ;; -[cb]0-*) word=\${word%%0-*}1-\${word#*0-}; esac
  esac
  before=$word
  set -- "$@" "$word"
done
exec ${tools.cut} "$@"`;

/** AIX's tail -r prints the lines last first: all of them, unless it is given a number. */
const tail = (tools: Tools): string => `case $1 in -r) shift ;; *) exec ${tools.tail} "$@"; esac
case $1 in -*) ;; *) set -- -n +1 "$@"; esac
${tools.tail} "$@" | ${tools.awk} '{ lines[NR] = $0 } END { for (n = NR; n; n--) print lines[n] }'`;

/** The script is root already. Plugins call sudo because their agent is not. */
const SUDO = `while case $1 in --) shift; false ;; -[nEHS]) ;; -u) [ "$2" = root ] && shift ;; *) false; esac; do shift; done
case $1 in -*|'') echo 'sudo: only running a command as root is simulated' >&2; exit 1; esac
PATH=$PATH:/usr/sbin exec /usr/bin/env "$@"`;

/** The machine's large files are its own to copy, and all others the host's. */
const byFile = (name: 'cp' | 'dd', tools: Tools, shim: string, mountPoints: string[]): string =>
  `for word; do case \${word#[io]f=} in ${mountPoints.map((path) => `${shellQuote(path)}|${shellQuote(path)}/*`).join('|')}) exec ${shim} ${name} "$@"; esac; done
exec ${tools[name]} "$@"`;

/** By path. A script that many names link to goes by the name that it was called by. */
export function wrappers(tools: Tools, mountPoints: string[]): Record<string, string> {
  const shim = `${tools.node} ${OWN}/shim.cjs`;
  const ksh = `_AST_FEATURES='UNIVERSE = att' ENV=${KSHRC}; export _AST_FEATURES ENV; exec ${tools.ksh} -E "$@"`;
  const bodies = {
    [`${OWN}/shim`]: `exec ${shim} "\${0##*/}" "$@"`,
    [`${OWN}/paragraphs`]: paragraphs(tools),
    '/usr/bin/ksh': ksh,
    '/usr/bin/grep': grep(tools, ''),
    '/usr/bin/egrep': grep(tools, '-E'),
    '/usr/bin/fgrep': grep(tools, '-F'),
    '/usr/bin/cut': cut(tools),
    '/usr/bin/tail': tail(tools),
    '/usr/bin/sudo': SUDO,
    '/usr/bin/logname': 'echo root',
    ...(tools.perl && { '/usr/bin/perl': `exec ${tools.perl} -I${LIBRARY} -MAixsim "$@"` }),
    '/usr/bin/cp': byFile('cp', tools, shim, mountPoints),
    '/usr/bin/dd': byFile('dd', tools, shim, mountPoints),
    '/usr/bin/echo': `exec ${HOST_BIN}/printf '%b\\n' "$*"`,
    '/usr/bin/ps': ownProcess(shim),
    '/usr/bin/kill': `for word; do case $word in [0-9]*) [ $word -gt 1 -a -d ${PROC}/$word ] 2>/dev/null || exec ${shim} kill "$@"; esac; done\nkill "$@"`,
  };
  return Object.fromEntries(Object.entries(bodies).map(([path, body]) => [path, `#!${tools.sh}\n${body}\n`]));
}
