// The grammar of the grep, sed, awk, sort, tr, wc, cut, head, tail and uniq lines that are compared with the host's.
const r = String.raw;

export const TOOL_RULES = {
  input: 'f¦g¦n¦< f¦< g¦f g¦none f¦f none¦a¦unended¦unended f¦- n < g',
  oneInput: '< f¦< g¦< n¦f¦g¦unended¦none¦a',

  basic:
    '«batom»¦«batom»«basic»¦«batom»«brepeat»«basic»¦^«basic»¦«batom»$¦«batom»«brepeat»¦\\<«basic»¦«batom»«brepeat»\\>',
  batom: r`a¦b¦e¦ ¦.¦:¦free¦[ab]¦[^a ]¦[0-9]¦[[:upper:]]¦[[:space:]]¦[]a]¦[a\]¦\.¦\*¦+¦?¦{¦(¦|¦=¦%¦\(a\)¦\(ab*\)¦\(a\|b\)¦\$¦-¦\w`,
  brepeat: r`*¦*¦\{2\}¦\{1,\}¦\{0,1\}¦\+¦\?`,
  extended:
    '«eatom»¦«eatom»«extended»¦«eatom»«erepeat»«extended»¦^«eatom»¦«eatom»$¦«eatom»«erepeat»¦«extended»|«extended»',
  eatom: r`a¦b¦e¦ ¦.¦:¦free¦[ab]¦[^a ]¦[0-9]¦[[:alpha:]]¦\.¦\+¦\(¦=¦(a|b)¦(ab)¦(min|max)¦[.]`,
  erepeat: '*¦+¦?¦{2}¦{1,2}¦*?¦+?',

  grep: `grep «gflag» «gflag» -e '«basic»' «input»¦grep -E «gflag» '«extended»' «input»¦grep -F «gflag» -e '«batom»' «input»¦grep «gflag» -e '«basic»' -e '«basic»' «input»¦grep «gflag» '' «input»¦grep '\\(a' f`,
  gflag: '¦¦-v¦-i¦-c¦-n¦-l¦-q¦-s¦-x¦-w¦-h',

  sed: `sed '«edit»' «input»; «failed»¦sed -n '«edit»;«edit»' «input»; «failed»¦sed -e '«edit»' -e '«edit»' «oneInput»; «failed»¦sed -E 's/«extended»/«replacement»/«sflag»' «oneInput»; «failed»¦sed '«address»«insert»\\⏎new' «oneInput»; «failed»`,
  failed: 'p $(($? > 0))',
  edit: '«address»«action»¦«address»«action»¦«action»¦«address»{«action»;«action»;}',
  address: '2¦$¦/«basic»/¦2,4¦4,2¦/free/,/:/¦3,$¦/a/,3¦2,/a/¦1!¦/a/!¦2,3!',
  action: r`p¦d¦=¦s/«basic»/«replacement»/«sflag»¦s/«basic»/«replacement»/«sflag»¦s,«basic»,«replacement»,¦s/\(a\)\(b*\)/\2\1/g¦y/ab/ba/¦n¦N¦G¦h¦H¦x¦g¦s/\n/+/¦s/a/b/;s//c/`,
  insert: 'a¦i¦c',
  replacement: r`X¦¦[&]¦\&¦&&¦a\/b¦\\¦\⏎`,
  sflag: '¦¦g¦2¦p¦gp',

  awk: `awk «aflag» '«rule»' «oneInput»; «failed»¦awk «aflag» '«rule» END { «statement» }' «input»; «failed»¦awk 'BEGIN { «statement»; «statement» }'; «failed»¦awk '«rule»; «rule»' v=3 f v=a g`,
  aflag: r`¦¦-F:¦-F' '¦-F'[: ]'¦-F' *= *'¦-F.¦-F'\t'¦-v v=5¦-v v=05¦-v 'v=a\tb'¦-v OFS=-¦-F'|'`,
  rule: '{ «statement» }¦{ «statement»; «statement» }¦«test» { «statement» }¦«test» { print }¦NR == 2, «test» { print NR }',
  statement: `print «expression»¦print «expression», «expression»¦print «expression», «expression»¦printf "«aformat»|\\n", «expression»¦v = «expression»; print v¦v += «field»; print v
    $2 = «expression»; print¦$5 = "x"; print; print NF¦NF = 2; print¦$0 = «expression»; print NF, $1¦$1 = $1; print¦if («test») print "y"; else print "n"
    print sub(/«extended»/, "«template»"); print¦print gsub(/«extended»/, "«template»"); print¦print split(«expression», t«splitter»); print t[1], t[2]¦t[«expression»]++; print length(t), (1 in t)
    for (i = 1; i <= NF; i++) printf "%s,", $i¦print match($0, /«extended»/), RSTART, RLENGTH¦if (NR == 2) exit 3¦FS = ":"¦ORS = ";"¦OFMT = "%.2f"¦CONVFMT = "%.1f"¦print NR, FNR¦print («test»)`,
  template: r`X¦[&]¦\\&¦`,
  splitter: '¦, ":"¦, " "¦, /[: ]+/¦, "."',
  aformat: '%s¦%d¦%5d¦%-6s¦%.2f¦%5.1f¦%x¦%e¦%g¦%.2s¦%05d¦%+d¦%i¦%s %%¦%.1f %',
  test: '«field» «relation» «operand2»¦/«extended»/¦«field» ~ /«extended»/¦«field» !~ "a"¦«field»¦!«field»¦NF¦NR % 2¦«test» && «test»¦«test» || «test»¦!(«test»)',
  relation: '==¦!=¦<¦>=',
  expression: `«operand2»¦«operand2»¦«operand2» «arithmetic» «operand2»¦«operand2» «operand2»¦(«expression») «arithmetic» 3¦-«field»¦length(«field»)¦substr(«field», «place»)¦substr($0, «place», «place»)¦index($0, "a")
    toupper(«field»)¦int(«operand2» / 3)¦(«test» ? "y" : 2)¦v++¦2 ^ «place»¦«field» / 3¦sprintf("%d", «field»)`,
  arithmetic: '+¦-¦*',
  operand2: '«field»¦«field»¦0¦7¦0.1¦1e3¦"7"¦"a"¦""¦NR¦NF¦100000¦3.0',
  field: '$1¦$2¦$3¦$NF¦$0¦$9¦v¦u',
  place: '1¦2¦3¦0¦-1¦20',

  sort: 'sort «oflag» «oflag» «input»; «failed»¦sort «oflag» «key» «oneInput»; «failed»¦sort -t: «oflag» «key» «key» g¦sort «oflag» «old» f',
  oflag: '¦¦-n¦-r¦-u¦-f¦-b¦-rn',
  key: '-k2¦-k1,1¦-k2,2n¦-k3nr¦-k2b¦-k2,3r¦-k1f¦-k2,2b¦-k3,2¦-k2n,2¦-k1.2¦-k2.2,2.3',
  old: '+1¦+2n¦+0 -1¦+2nr -3¦+1 -2 +0r',

  tr: `tr '«set»' '«set»' < f; «failed»¦tr -d '«set»«set»' < g; «failed»¦tr -s '«set»' < f¦tr -s '«set»' '«set»' < g; «failed»¦tr -cd '«set»«set»' < f¦tr -c '«set»' _ < g¦tr -ds '«set»' '«set»' < f¦tr '[:lower:]' '[:upper:]' < f¦tr -cs '[:alnum:]' '\\n' < f`,
  set: r`a¦ab¦a-f¦A-Z¦[a-z]¦0-9¦ ¦:=¦\n¦\t ¦a\-z¦b-¦\\¦\141¦\060-\071¦.%¦xyz`,

  others: `wc «wflag» «input» | awk '{ $1 = $1; print }'¦wc -l «oneInput» > /dev/null; «failed»¦head «count» «oneInput»; «failed»¦head -n 2 «input»; «failed»¦tail «count» «oneInput»; «failed»¦tail -n +«from» «oneInput»; «failed»
    cut «columns» «input»; «failed»¦uniq «oneInput»; «failed»¦uniq -c g | awk '{ $1 = $1; print }'¦uniq -d g¦uniq -u g¦cat «input»; «failed»`,
  wflag: '¦-l¦-w¦-c¦-lw¦-cl',
  count: '¦-1¦-3¦-n 2¦-n 0¦-n99',
  from: '1¦0¦3¦99',
  columns: `-c1¦-c2-4¦-c-3¦-c3-¦-c4,1¦-d: -f2¦-d: -f1,3¦-d: -f2-¦-d: -s -f1¦-d' ' -f2¦-f1¦-d: -f9¦-c0¦-d: -c1¦-c1 -f1¦-s -c1`,
};
