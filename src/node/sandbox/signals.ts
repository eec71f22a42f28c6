// kill and trap by AIX's signal numbers, which are not Linux's.
import { AIX_SIGNALS } from '../../base/signals.ts';
import { PROC, SHIM } from './layout.ts';

const toName = (variable: string): string =>
  `case $${variable} in ${AIX_SIGNALS.map(({ name, number }) => `${number}) ${variable}=${name};;`).join(' ')} esac`;

/** The body of kill, for any shell. Each process is the script's own or the machine's. */
export const KILL = `_signal=TERM _status=0
case $1 in
  -l) shift
    [ $# = 0 ] && printf '%2s) %s\\n' ${AIX_SIGNALS.map(({ name, number }) => `${number} ${name}`).join(' ')}
    for _signal; do case \${_signal#SIG} in
      ${AIX_SIGNALS.map(({ name, number }) => `${name}) echo ${number};; ${number}) echo ${name};;`).join(' ')}
      *) command kill -l "$_signal" || _status=1
    esac; done
    return $_status ;;
  -[sn]) _signal=$2; shift; [ $# = 0 ] || shift ;;
  --) ;;
  -?*) _signal=\${1#-}; shift
esac
[ "$1" = -- ] && shift
[ $# = 0 ] && { echo 'kill: A job or a process ID is required.' >&2; return 2; }
_signal=\${_signal#SIG}; ${toName('_signal')}
for _pid; do
  case $_pid in
    [1-9]*) [ "$_pid" != 1 -a -d "${PROC}/$_pid" ] || { ${SHIM} kill -s "$_signal" "$_pid" || _status=1; continue; }
  esac
  command kill -s "$_signal" -- "$_pid" || _status=1
done
return $_status`;

/** ksh lets no function be called trap. Signals that Linux lacks are left out, since nothing can send them. */
export const TRAP = `_trap() {
  [ "\${1-}" = -- ] && shift
  case $#:\${1-} in 0:|*:-?*) \\trap "$@"; return; esac
  case $1 in ''|*[!0-9]*) _action=$1; shift ;; *) _action=-; esac
  [ $# = 0 ] && set -- "$_action" && _action=-
  for _signal; do
    _signal=\${_signal#SIG}; ${toName('_signal')}
    case $_signal in
      EMT|MSG|MIGRATE|PRE) ;;
      DANGER) echo 'trap: warning: the script gets no SIGDANGER here' >&2 ;;
      *) \\trap -- "$_action" "$_signal" || return
    esac
  done
}
alias trap=_trap
`;
