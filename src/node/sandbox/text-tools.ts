// Scripts that make the host's text tools act as AIX's.

import { warnings } from './gnu-flags.ts';
import { become, CLOCK, DRIFT, OWN, PLAIN, SHIM } from './layout.ts';

/** grep -p prints the paragraphs in which the host's grep finds a line. */
const PARAGRAPHS = `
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
  { echo 0; ${PLAIN}/grep $kind $flags -an -e "$wanted" $copy; } > $copy.n
  separator=$separator label=$([ $# -gt 1 ] && echo "$file:") ${PLAIN}/awk -F: -v shape=$shape '
    function flush() { if (text != "" && found != (shape ~ /v/)) { count++; if (shape !~ /[clq]/) print text }; text = ""; found = 0 }
    NR == FNR { hit[$1]; next }
    ENVIRON["separator"] == "" ? $0 == "" : $0 ~ ENVIRON["separator"] { flush(); next }
    { text = text ENVIRON["label"] (shape ~ /n/ ? FNR ":" : "") $0 "\\n"; if (FNR in hit) found = 1 }
    END { flush(); if (shape ~ /c/) print ENVIRON["label"] count + 0; exit !count }' $copy.n $copy &&
    { status=0; case $shape in *l*) echo "$file"; esac; }
done
exit \${failed-$status}`;

const grep = (kind: string): string =>
  `for word; do case $word in --|-e|-f|[!-]*) break;; --*) ;; -p*|-[EFiwxsvclqnh]p*|-[EFiwxsvclqnh][EFiwxsvclqnh]p*) kind=${kind} exec ${OWN}/paragraphs "$@";; esac; done
${become('grep')} ${kind} "$@"`;

/** AIX's cut takes the first character of a longer delimiter, and 0 as the first position. */
const CUT = `before=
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
${become('cut')} "$@"`;

/** AIX's tail -r prints the lines last first: all of them, unless it is given a number. */
const TAIL = `case $1 in -r) shift ;; *) ${become('tail')} "$@"; esac
case $1 in -*) ;; *) set -- -n +1 "$@"; esac
${PLAIN}/tail "$@" | ${PLAIN}/awk '{ lines[NR] = $0 } END { for (n = NR; n; n--) print lines[n] }'`;

/** The shim takes over if a word asks for file times, and the two clocks differ. */
const timed = (name: string, pattern: string): string =>
  `[ -s ${DRIFT} ] && for _word; do case $_word in ${pattern}) exec ${SHIM} ${name} "$@"; esac; done\n`;

/** A program that asks for the time is given a function that reads the machine's. */
const AWK = `[ -s ${DRIFT} ] && case $* in *srand*|*systime*|*strftime*|-f*|*' -f'*)
  _asks='(srand|systime) *[(] *[)]|strftime *[(] *("[^"]*")? *[)]' _last= _before=
  _now='function aixsim_now(  t, RS_, f) { f = "${CLOCK}"; RS_ = RS; RS = "\\n"; getline t < f; close(f); RS = RS_; return int(t) }'
  for _word; do
    shift
    case $_last$_before in
      -f) ${PLAIN}/grep -Eqs "$_asks" "$_word" && echo "awk: warning: $_word reads the host's clock, which does not follow --speed" >&2; _last=done ;;
      -[vF]|done*) ;;
      *) case $_word in -f?*) _last=done ;; -?*) ;; *) _last=done _word="$(printf '%s\\n' "$_word" | ${PLAIN}/sed -E '
        s/srand *[(] *[)]/srand(systime())/g; s/strftime *[(] *[)]/strftime("%a %b %e %T %Z %Y")/g
        s/(strftime *[(] *"[^"]*") *[)]/\\1, systime())/g; s/systime *[(] *[)]/aixsim_now()/g')
$_now"; esac
    esac
    _before=$_word
    set -- "$@" "$_word"
  done
esac
exec ${PLAIN}/awk "$@"`;

/** AIX's wc gives each count eight columns. */
const WC = `counts=$(${become('wc')} "$@"); status=$? letters=
for word; do case $word in --) break ;; -?*) letters=$letters$word; esac; done
columns=; for flag in l w c m L; do case $letters in *$flag*) columns="$columns x"; esac; done
[ "$counts" ] && while read -r row; do
  for column in \${columns:-x x x}; do
    printf ' %7s' "\${row%% *}"
    case $row in *' '*) row=\${row#* }; row=\${row#"\${row%%[! ]*}"} ;; *) row=; esac
  done
  printf '%s\\n' "\${row:+ $row}"
done <<END
$counts
END
exit $status`;

/** AIX's uniq -c gives the count four columns, and GNU's seven. */
const UNIQ = `case " $*" in *' -c'*|*' -'[dui]c*) ;; *) ${become('uniq')} "$@"; esac
exec 4>&1
exit $({ { (${become('uniq')} "$@"); echo $? >&3; } | ${PLAIN}/sed 's/^ \\{1,3\\}//' >&4; } 3>&1)`;

/** An old key with letters of its own also takes the flags that follow it, as in +6b -7 -n -r. */
const SORT = `case " $*" in *' +'[0-9]*)
  left=$#
  for word; do
    shift; left=$((left - 1))
    case $word in +[0-9]*[a-z]) seen=0
      for later; do
        [ $((seen += 1)) -le $left ] || break
        case $later in +[0-9]*) break ;; -*[!fnr]*) ;; -?*) word=$word\${later#-}; esac
      done
    esac
    set -- "$@" "$word"
  done
esac
${become('sort')} "$@"`;

const warning = (name: string, body = `${become(name)} "$@"`): string => warnings(name) + body;

export const TEXT_TOOLS = {
  [`${OWN}/paragraphs`]: PARAGRAPHS,
  '/usr/bin/grep': warning('grep', grep('')),
  '/usr/bin/egrep': warning('grep', grep('-E')),
  '/usr/bin/fgrep': warning('grep', grep('-F')),
  '/usr/bin/cut': warning('cut', CUT),
  '/usr/bin/tail': warning('tail', TAIL),
  '/usr/bin/head': warning('head'),
  '/usr/bin/sed': warning('sed'),
  '/usr/bin/sort': warning('sort', SORT),
  '/usr/bin/uniq': warning('uniq', UNIQ),
  '/usr/bin/wc': warning('wc', WC),
  '/usr/bin/xargs': warning('xargs', `exec ${PLAIN}/xargs "$@"`),
  '/usr/bin/awk': AWK,
  '/usr/bin/ls': `${warnings('ls')}${timed('ls', '-*[lgno]*')}${become('ls')} "$@"`,
  '/usr/bin/find': `${warnings('find')}${timed('find', '-[acm]min|-[acm]time')}exec ${PLAIN}/find "$@"`,
  '/usr/bin/stat': `${timed('stat', '*')}${become('stat')} "$@"`,
  '/usr/bin/touch': `${timed('touch', '-*t*')}${become('touch')} "$@"`,
};
