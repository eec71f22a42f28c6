// The grammar of what longer scripts use: flags, descriptors, decimals, substrings and associative arrays.
const r = String.raw;

export const SCRIPT_RULES = {
  flagging: r`set -- «flags»; «getopts»; shift $((OPTIND - 1)); p "$@"
    set -- «flags»; «getopts»; OPTIND=1; «getopts»
    function g { «getopts»; }; g «flags»; g «flags»; p $OPTIND
    while getopts «letters» o «flags»; do p "$o" "$OPTARG"; done; p $OPTIND`,
  getopts: 'while getopts «letters» o; do p "$o" "$OPTARG" $OPTIND; done',
  letters: 'abw:¦:abw:¦w:c:¦:a¦a:b',
  flags: '«option»¦«option» «option»¦«option» «option» «option»¦«option» «option» «option» «option»',
  option: `-a¦-b¦-ab¦-w 80¦-w80¦-aw 5¦-c 'a b'¦-x¦-w¦--¦-¦word¦-w ''¦-w -a`,

  naming: 'g() { :; }; alias l="ls -l"; «asker» «named» «named»; p $?¦«asker» cat > /dev/null && p found',
  asker: 'type¦whence¦whence -v¦command -v¦command -V',
  named: 'g¦l¦if¦print¦set¦cd¦nothing¦while¦exec',

  descriptors: r`exec 3> o; «onto»; «onto»; exec 3>&-; «onto»; cat o
    exec 3>&1; «onto»; x=$(«onto»; p in); p "$x"
    { «onto»; «onto»; } 3> o; «onto»; cat o
    exec 4>&1 > o 2>&1; both; «inner»; both; exec >&4; cat o
    (exec > o; both; «inner»); p out; cat o
    { exec 2> o; both; } > o2; both; cat o o2
    exec 3< «source»; «fromWord»; «fromWord»; exec 3<&-; «fromWord»
    while read -u3 x; do p "$x"; done 3< «source»
    exec < «source»; read x; p "$x"; read x; p "$x"
    both 3>&1 1>&2 2>&3 | tr a-z A-Z
    trap 'p bye' EXIT; «replace»; p after
    («replace»; p never); p $?
    exec 3< none; p after`,
  onto: 'print -u3 a; p $?¦p b >&3¦both 2>&3¦(p c >&3)¦p d | cat >&3¦print -u 3 e',
  inner: 'p a¦p a | cat¦x=$(p a); p "$x"¦p a >> o2¦(exec > o2; p a)',
  source: 'n¦g¦unended',
  fromWord: 'read -u3 x; p $? "$x"¦read x <&3; p $? "$x"¦read -u 3 x y; p "$x" "$y"',
  replace: 'exec cat n¦exec false¦exec nothing¦exec cat < n',

  fractions: r`printf '%.4f\n' $((«real»))
    typeset -F«placesWord» v=«decimalWord»; ((v = v * 2 + «real»)); p $v
    typeset -F«placesWord» v; v="«real»"; v+=1; p $v
    typeset -i v; ((v = «exact» * «exact»)); p $v
    x=«exact»; p $((x * «exact»)) $((x / 4)) $(($x / 4)) $((«exact» - x))
    float v=«exact»; p $v $((v / 2))
    ((«decimalWord» «order» «decimalWord»)); p $?
    x=«decimalWord»; [[ $x -gt «decimalWord» ]]; p $?`,
  real: '«decimalWord» / 7.¦«decimalWord» + «decimalWord»¦«decimalWord» * 100 / 3.0¦sqrt(«decimalWord»)¦int(«decimalWord»)¦floor(-«exact») + 9¦pow(«exact», 2)¦round(«decimalWord»)',
  decimalWord: '«exact»¦0.1¦80.3¦99.9',
  exact: '1.5¦2.0¦3¦.25¦1e3¦10.¦7',
  placesWord: '2¦¦1¦ 3',
  order: '<¦>¦==¦!=¦>=',

  editing: r`x=«textWord»; p "§{x«slash»«sought»/«put»}"
    x=«textWord»; p §{x«slash»«sought»}
    x=«textWord»; p "§{x:«offset»}" "§{x:«offset»:«size»}"
    set -- «textWord» «textWord» c; p "§{@:«size»:2}x" "§{@/a/b}"
    set -A v «textWord» «textWord» c; p "§{v[@]:1:2}" "§{v[@]«slash»«sought»/«put»}" "§{v[@]%b}" "§{v[-1]}"
    x=«textWord»; [[ $x =~ «expressionWord» ]]; p $?
    echo «echoFlag» «textWord» b; p
    case «textWord» in a*) p 1 ;& 5*) p 2 ;; *) p 3 ;& z) p 4 ;; esac
    select v in a 'b c'; do p "$v" "$REPLY"; done <<< «size»
    x=3; p «braces» a«braces»«braces» "«braces»"; y=«braces»; p "$y"
    read -A v <<< «textWord»; p "§{v[@]}"`,
  textWord: `abab¦512MB¦'a b  c'¦/a/b.c¦80.5%¦aab`,
  braces: `{a,b}¦{1..3}¦{3..1}¦{1..$x}¦{0..10..5}¦{a,'b c'}¦{$x,n*}¦{a}¦{}¦{a,}x`,
  slash: '/¦//¦/#¦/%',
  sought: r`a¦b¦ab¦MB¦?¦[0-9]¦a*¦\/¦" "¦+([a-z])¦[!0-9]¦.`,
  put: `¦X¦"$x"¦'&'¦a b¦$((1 + 1))`,
  offset: '0¦1¦2¦9¦ -2¦1+1¦§{#x}-1',
  size: '1¦2¦3',
  expressionWord: r`^[0-9]+$¦^a¦b$¦(ab)+¦"."¦^[0-9]+(\.[0-9]+)?%$¦a|M¦[[:space:]]¦a{2}`,
  echoFlag: '-e¦-n¦-ne¦-n -e¦-en¦-E¦-x¦--',

  keyed:
    'typeset -A m; «entry»; «entry»; «entry»; «listing»¦typeset -A m=([a]=1 [b]="x y"); «listing»¦typeset -a m=(a "b c"); «listing»',
  entry: `m[«keyWord»]=2¦m[«keyWord»]+=3¦k=hd6; ((m[$k] += 2))¦k='a b'; m[$k]=4¦unset m[a]¦m+=([z]=9)`,
  keyWord: 'a¦hd6¦0¦10¦"a b"¦/dev/x',
  listing: 'p "§{!m[@]}" "§{m[@]}"¦p §{#m[@]} "§{m[a]}" "§{m[1]:-none}"¦for k in "§{!m[@]}"; do p "§{m[$k]}"; done',
};
