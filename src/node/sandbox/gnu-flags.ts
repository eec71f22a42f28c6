// The host's tools take flags that AIX's lack. They work, with a warning, so that a script does not pass here unawares.

/** For each tool: the letters that only GNU's has, and those that take a value. */
const FLAGS: Record<string, [gnu: string, valued: string]> = {
  cat: ['AET', ''],
  cut: ['z', 'bcdf'],
  du: ['bchdB', 'dB'],
  grep: ['0-9aoPABCDGITZdmz', 'efpABCDdm'],
  head: ['qvz', 'cn'],
  ls: ['hvQG', ''],
  sed: ['iErsz', 'efi'],
  sort: ['ghsCMRSV', 'kotTS'],
  tail: ['qvzF', 'cn'],
  uniq: ['iwzD', 'fsw'],
  wc: ['L', ''],
  xargs: ['0adrP', 'adEILnsPeil'],
};
const OF_FIND = '-maxdepth|-mindepth|-printf|-delete|-empty|-newer??|-not|-quit|-wholename|-executable';

const warn = (name: string, flag: string): string => `echo "${name}: warning: AIX's ${name} has no ${flag}" >&2`;

/** Lines of sh that warn, and change nothing. They look no further than the first operand, as AIX's tools do. */
export function warnings(name: string): string {
  if (name === 'find')
    return `for word; do case $word in -exec|-ok) break;; ${OF_FIND}) ${warn(name, '$word')}; esac; done\n`;
  const [gnu, valued] = FLAGS[name];
  // -p, -i, -e and -l take a value only in the same word.
  const apart = valued.replace(name === 'xargs' ? /[eil]/g : /[pi]/, '');
  const ownPart = valued ? `rest=\${word#*[${valued}]}; [ "$rest" = "$word" ] || word=\${word%"$rest"}` : ':';
  return `skip=; for word; do
  [ "$skip" ] && { skip=; continue; }
  case $word in --|[!-]*|-|'') break ;; --*) ${warn(name, `\${word%%=*}`)}; continue; esac
  rest=; ${ownPart}
  case $word in *[${gnu}]*) flag=\${word#"\${word%%[${gnu}]*}"}; ${warn(name, `-\${flag%\${flag#?}}`)}; esac
  ${apart ? `case $word in *[${apart}]) [ "$rest" ] || skip=1; esac` : ''}
done
`;
}
