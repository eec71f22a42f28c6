// What ksh and bash read first, so that their built-in commands act on the machine.
import { CLOCK, OWN } from './layout.ts';
import { KILL, TRAP } from './signals.ts';

export const KSHRC = `${OWN}/kshrc`;

/** ksh and bash have these built in, where they would act on the host. */
const BUILT_INS = `function kill { typeset _signal _status _pid; ${KILL}; }
function ulimit { /usr/bin/ulimit "$@" || return; case "$*" in *[0-9]|*unlimited) export AIXSIM_ULIMIT="$AIXSIM_ULIMIT ulimit $*; "; esac; }
`;

/** printf's %T is given the machine's time where it would take the host's. `mark` goes before a number of seconds. */
const printf = (mark: string, now: string): string => `printf() {
  case $* in *%*\\(*\\)T*) ;; *) command printf "$@"; return; esac
  _now=$(<${CLOCK}); _now='${mark}'\${_now%.*}
  for _word in "$@"; do shift; case $_word in ${now}) _word=$_now; esac; set -- "$@" "$_word"; done
  case $_word in *%*\\(*\\)T*) set -- "$@" "$_now"; esac
  command printf "$@"
}
`;

const KSH = `${printf('#', 'now')}builtin -d sleep
alias local=typeset
unset SECONDS; _began=$(<${CLOCK}); SECONDS=0
function SECONDS.get { typeset LC_ALL=C; .sh.value=$(command printf %.3f $(( $(<${CLOCK}) - _began ))); }
function SECONDS.set { typeset LC_ALL=C; _began=$(( $(<${CLOCK}) - \${.sh.value} )); }
`;

/** bash cannot work a variable out when it is read, so only sleep puts its SECONDS right. */
const BASH = `${printf('', '-1')}OSTYPE=aix HOSTTYPE=powerpc MACHTYPE=powerpc-ibm-aix
function sleep { local had=$SECONDS from=$(<${CLOCK}) to; /usr/bin/sleep "$@" || return; to=$(<${CLOCK}); SECONDS=$(( had + (\${to/./} - \${from/./}) / 100000 )); }
`;

export const START_FILES = { [KSHRC]: KSH + BUILT_INS + TRAP, [`${OWN}/bashrc`]: BASH + BUILT_INS };
export const BASH_ENV = `${OWN}/bashrc`;
