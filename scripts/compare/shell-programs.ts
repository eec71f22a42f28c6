// The grammar of the shell programs that are compared with ksh93.
const r = String.raw;

export const SHELL_RULES = {
  words:
    '«setup»; «setup»; p «word» «word»¦«setup»; «setup»; «ifs»; p «word» «word»¦«setup»; «setup»; «use»¦«setup»; «ifs»; «use»',
  setup: r`x=«value»¦x=«value»¦y=«value»¦x=«value» y=«value»¦set -- «value» «value»¦set -- «value» «value» «value»¦set --¦set -u¦export x=«value»¦unset x`,
  value: r`a¦''¦'a b'¦' a  b '¦a:b¦:a::b:¦'a : b'¦'*'¦'a*'¦'?'¦'[ab]'¦a/b.c.d¦3¦-2¦'1+2'¦'a\b'¦'a⏎b⏎'¦"'q'"¦'+(a)'¦'~'¦~/a¦d/¦ab`,
  ifs: r`IFS=:¦IFS=¦IFS=' :'¦IFS=': '¦unset IFS¦IFS=a¦IFS='⏎'¦IFS=/.¦o=$IFS; IFS=:; IFS=$o`,
  use: r`z=«word»; p "$z"
    z=«word» w=$z; p "$w"
    for w in «word» «word»; do p "$w"; done
    for w; do p "$w"; done
    case «word» in «pattern») p one;; «pattern»|«pattern») p two;; *) p none;; esac
    [[ «word» = «pattern» ]]; p $?
    [[ «word» != «pattern» ]]; p $?
    cat <<E⏎«quoted» «quoted»⏎E
    cat <<-E⏎	«quoted»⏎	E
    cat <<'E'⏎«quoted»⏎E
    cat <<< «word»
    eval p «simple»
    shift; p "$@"
    p «word»; p "$x" "$u"
    export z=«word»; p "$z"
    g() { p $# «word»; }; g «word» «word»
    print -r -- «word» «word»
    [ -n «simple» ]; p $?`,
  simple: '"$x"¦"$1"¦"$*"¦a¦"$y"',
  word: '«part»¦«part»¦«part»«part»¦«part»«part»«part»',
  part: r`a¦b¦''¦""¦' '¦\ ¦\*¦'$x'¦\$x¦"«quoted»"¦"«quoted»«quoted»"¦"«expansion»"¦«expansion»¦«expansion»¦«expansion»¦:¦*¦?¦$'a\tb'¦\\`,
  quoted: r`a¦ ¦«expansion»¦«expansion»¦\$¦\\¦\a¦'b'¦*¦\"¦a\⏎b`,
  expansion: r`§{x}¦§{y}¦$1¦§{2}¦$@¦$*¦§{@}¦$#¦$?¦§{#x}¦§{#1}¦§{#@}¦§{#*}¦§{u}¦§{«name»«default»«operand»}¦§{«name»«default»«operand»}
    §{«target»«trim»«pattern»}¦§{«target»«trim»«pattern»}¦§{u:=«operand»}¦§{x=«operand»}¦$(print -r -- «simple»)¦$(print -r "a  b"; print)¦´print -r -- $x´
    $(<n)¦$((1 + 2))¦§{1+"$@"}¦§{LINENO}¦§{x:?}¦§{#IFS}`,
  name: 'x¦y¦u¦1¦3¦@¦*',
  target: 'x¦x¦y¦1¦u',
  default: '-¦:-¦+¦:+',
  trim: '#¦##¦%¦%%',
  operand: `a¦¦a b¦"a b"¦'a b'¦$y¦"$y"¦"$@"¦$*¦a*¦"a*"¦""¦a:b¦«expansion»`,
  pattern: r`*¦«piece»¦«piece»«piece»¦«piece»«piece»«piece»`,
  piece: r`a¦b¦*¦*¦?¦[ab]¦[!a]¦[a-c]¦[[:alpha:]]¦[[:digit:]]¦.¦:¦"*"¦\*¦§{y}¦"$y"¦\ ¦+([ab])¦*(a|b)¦?(a)¦@(a|ab)¦!(a)¦[\!a]¦[a"-"c]`,

  globs:
    'p «glob»¦p «glob» «glob»¦x="«glob»"; p $x¦cd d; p ../«glob»¦rm -r «glob» 2>/dev/null; p * d/*¦rm «glob» 2>/dev/null; p * d/*¦rmdir «glob» 2>/dev/null; p * d/*¦ls «glob» 2>/dev/null; :¦ls -d «glob» 2>/dev/null; :¦set -f; p «glob»',
  glob: '«segment»¦«segment»/¦«segment»/«segment»¦./«segment»¦«segment»/«segment»/¦«segment»//«segment»¦«segment»/../a',
  segment: r`*¦*¦?¦a*¦*b¦[a-d]¦[!a]*¦.h*¦d¦a¦c\ *¦??¦*([ab])¦!(a*)¦@(a|d)¦[.]h¦none*¦**¦[¦e`,

  sums: 'x=«number» y=«number»; p $((«sum»)) $x $y¦x=«number» y=2; ((«sum»)); p $? $x¦x=«number»; y="«sum»"; p $((y * 2)) $(($y * 2))¦set -u; x=1; p $((«sum»))¦x=«number»; [[ «term» «compare» «number» ]]; p $?¦x=«number»; [ "«term»" «compare» «number» ]; p $?',
  sum: '«term»¦«term» «operator» «sum»¦«term» «operator» «term»¦(«sum») «operator» «term»¦«unary»(«sum»)¦«unary» «term» «operator» «term»¦«term» ? «sum» : «term»¦(x «assign» «sum»)¦x++¦--y¦«term», «sum»',
  term: '«number»¦«number»¦x¦y¦$x¦u¦$(echo 4)¦§{u:-5}¦$((2 * 3))',
  number: '1¦0¦2¦7¦-3¦10¦64¦4096¦010¦0x1F¦2#101¦4294967296¦9223372036854775807',
  operator: '+¦-¦*¦/¦%¦<<¦>>¦<¦<=¦>¦==¦!=¦&¦|¦^¦&&¦||¦**',
  unary: '-¦+¦!¦~',
  assign: '=¦+=¦-=¦*=¦/=¦%=¦<<=¦|=',
  compare: '-eq¦-ne¦-lt¦-ge',

  control: '«options»«command»; p $?¦«options»«command»; «command»; p $? $x¦«options»«command»⏎«command»⏎p $? $LINENO',
  options: '¦set -e; ¦set -e; ¦set -e; ¦set -eu; ¦set -o pipefail; ¦set -e -o pipefail; ¦set -o errexit; ',
  command: `«leaf»¦«leaf»¦«leaf»¦«leaf» && «leaf»¦«leaf» || «leaf»¦«leaf» && «leaf» || «leaf»¦! «leaf»¦«quiet» | «leaf»¦! «quiet» | «leaf»
    { «list»; }¦( «list» )¦( «list» ) || p failed¦{ «list»; } && p fine¦if «list»; then «list»; fi¦if «leaf»; then «list»; elif «leaf»; then p b; else «list»; fi
    for i in 1 2; do «body»; p $i; done¦for i in 1 2; do for j in a b; do «body»; p $i$j; done; done¦while [ "§{turns:=.}" != ... ]; do turns=$turns.; «body»; done¦until «leaf»; do p once; break; done
    case a in a) «list»;; esac¦case a in b) ;; esac¦f() { «list»; }; f¦f() { «list»; return; }; f || p failed¦function g { «list»; return 2; }; g¦x=$( «list» )¦p "$( «list» )"¦eval '«leaf»'
    { «list»; } > o; cat o¦{ «list»; } 2> /dev/null < none`,
  body: '«list»¦«leaf» && break¦«leaf» || continue¦break 2¦continue 2¦break 9',
  list: '«leaf»¦«command»¦«command»; «command»',
  quiet: 'true¦false¦(exit 3)',
  leaf: 'true¦false¦false¦p $?¦p a¦(exit 3)¦[[ a = b ]]¦[[ a = a ]]¦[ a = b ]¦((0))¦((1))¦x=1¦x=$(exit 4)¦x=2 true¦x=3 :¦nosuch¦: > o¦true < none¦exit¦exit 5¦p $u¦shift¦cd none¦grep -q z f¦$u¦unset x',

  reading: `printf '«line»«line»' | { «reader»; p $? "$a" "$b" "$c"; cat; }¦printf '«line»«line»«line»' | while «reader»; do p "$a" "$b"; done; p "$a"`,
  line: r`«text»\n¦«text»«text»«text»\n¦«text»«text»«text»«text»«text»\n¦«text»«text»`,
  text: r`a¦b¦ ¦  ¦:¦::¦\t¦\\ ¦\\:¦\\\n¦a\\b¦*¦ : `,
  reader: `«separators»read «raw»«names»`,
  separators: `¦¦IFS=: ¦IFS= ¦IFS=' :' `,
  raw: '¦-r ',
  names: 'a¦a b¦a b c',

  testing: '[ «condition» ]; p $?¦test «condition»; p $?¦[[ «double» ]]; p $?',
  condition: r`«primary»¦«primary»¦! «primary»¦«primary» -a «primary»¦«primary» -o «primary»¦! «primary» -a «primary»¦«primary» -o «primary» -a «primary»¦\( «primary» -o «primary» \) -a «primary»¦«string»¦`,
  double:
    '«primary»¦! «primary»¦«primary» && «primary»¦«primary» || «primary» && «primary»¦( «double» ) && ! «primary»¦«string» < «string»¦«string» > b',
  primary:
    '«string» = «string»¦«string» != «string»¦-z «string»¦-n «string»¦«file» «path»¦«file» «path»¦3 «compare» «number»¦" 3" «compare» 3¦1.5 «compare» 1',
  string: `a¦b¦''¦ab¦'a b'¦B¦10¦9`,
  file: '-e¦-f¦-d¦-s¦-r¦-w¦-L¦-c',
  path: `a¦f¦d¦none¦''¦f/¦d/¦d/.¦none/../f¦f/../f¦/dev/null`,

  printing: `printf '«format»«format»' «argument» «argument»¦printf '«format»\\n' «argument» «argument» «argument»¦print «switch» «argument» «argument»¦echo «number» "a  b"`,
  format: r`%s¦%5s¦%-5s|¦%.1s¦%d¦%5d¦%-4d|¦%04d¦%+d¦%.3d¦%x¦%X¦%o¦%c¦%%¦%.2f¦%8.1f¦%e¦%g¦%b¦a ¦\t¦\\¦\101¦%*d¦%#x¦%u`,
  argument: r`1¦42¦-7¦0¦2.5¦1234567¦''¦a¦'a\tb'¦010¦0x10¦"'a"¦1+2¦'\0101'`,
  switch: '¦-n¦-r¦-rn¦--¦-¦-u1¦-R',

  arrays:
    '«filling»; «filling»; p «element» «element»¦«filling»; ( «filling» ); p «element»¦«filling»; for w in «element»; do p "$w"; done',
  filling: r`set -A a «value» «value» «value»¦set -A a¦a=(«value» b)¦a[«index»]=«value»¦a[«index»]=3¦a+=(z)¦a=one¦unset a¦unset 'a[1]'¦i=2¦((a[i + 1] = 5))¦set -A a -- 1 2`,
  index: '0¦1¦2¦7¦i¦i+1¦$#',
  element: r`"§{a[@]}"¦§{a[@]}¦"§{a[*]}"¦§{#a[@]}¦§{#a[*]}¦"§{a[«index»]}"¦§{a[«index»]:-none}¦§{#a[1]}¦$a¦"§{a[1]#a}"¦§{!a[@]}`,

  declaring: `«declare»; x=«typed»; p "$x"¦x=«typed»; «declare»; p "$x"¦«declare»=«typed»; p "$x"; x=«typed»; p "$x"¦x=out; «define» { «declare»=«typed»; p "$x"; h; }; function h { p "$x"; }; g; p "$x"¦alias v=«aliased»⏎v «simple»⏎alias v; unalias v⏎v¦x=1; let "x «assign» «number»" y=x; p $? $x $y`,
  declare:
    'typeset x¦typeset -i x¦typeset -u x¦typeset -l x¦typeset -L3 x¦typeset -R4 x¦typeset -Z3 x¦typeset -x x¦typeset -r x¦integer x¦readonly x',
  typed: '7¦12345¦Ab¦2+3¦-4',
  define: 'function g¦g()',
  aliased: `p¦'p one'¦'p a; p'¦'x=5 p'¦'echo a | tr a'`,

  trapping: `trap '«handler»' «event»; «step»; «step»; p end¦( trap '«handler»' «event»; «step» ); p $?¦«define» { trap '«handler»' EXIT; «step»; }; g; p $?`,
  handler: 'p $?¦p caught¦p a; exit 6¦false',
  event: 'EXIT¦0¦ERR¦INT TERM¦EXIT INT',
  step: 'true¦false¦(exit 3)¦exit 4¦false || true¦trap - EXIT¦x=$(p sub)¦if false; then :; fi',

  running: `cat «input» | xargs «batching» echo x¦xargs -I{} echo '[{}]' < n¦find «root» «finding» | sort¦env x=«typed» ksh -c 'echo $x'¦basename «path»; dirname «path»¦basename a/b.c .c¦diff «input» «input»; p $?¦sed 2d f > o; diff f o; diff -u o f | tail -n +3; diff -c f o | tail -n +3`,
  input: 'n¦g¦a¦unended',
  batching: '¦-n 1¦-n2¦-n 3',
  root: '.¦d¦d/¦f d',
  finding: `¦-type f¦-type d¦-name 'a*'¦! -name '?'¦-name a -o -name b¦-name d -prune -o -type f -print¦-type f -size +0¦-type f -exec echo is {} ';'¦'(' -name x -o -name n ')' -print`,

  calculating: `expr «small» '«operation»' «small» '«operation»' «small»; p $?¦expr abc12 : '«expected»'; p $?¦echo 'scale=«places»; «decimals»' | bc¦echo 'x=«decimal»; x «bcop»= 3; x; «decimals»' | bc -l | cut -c1-60`,
  small: '7¦1¦-3¦12¦100',
  operation: '+¦-¦*¦/¦%¦<¦=¦>=¦|¦&',
  expected: r`.*¦a\(.*\)1¦[0-9]*¦[a-z]*¦\(x\)*`,
  places: '0¦2¦5',
  decimals:
    '«decimal»¦«decimal» «bcop» «decimal»¦(«decimal» «bcop» «decimal») «bcop» «decimal»¦«decimal»^«power»¦sqrt(«places».5)',
  decimal: '10¦4¦2.5¦.75¦1024¦3.000¦(-7)',
  bcop: '+¦-¦*¦/¦%',
  power: '2¦3¦0¦-1',

  redirecting: 'set -o pipefail; «write»; «write»; p $?; cat o o2 o3 2>/dev/null; :',
  write:
    '«writer» «redirection»¦«writer» «redirection» «redirection»¦«redirection» «writer»¦{ «writer» «redirection»; } | tr a-z A-Z',
  writer: 'p a¦both¦both¦cat n¦x=1¦tee o3 < n',
  redirection: '> o¦>> o¦2> o2¦2>> o2¦2>&1¦>&2¦> /dev/null¦2> /dev/null¦>| o¦< n¦1> o¦> d¦> none/o',
};
