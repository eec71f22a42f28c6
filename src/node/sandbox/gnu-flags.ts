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

/** Lines of sh that warn, and change nothing, not even a variable that the script exports. */
export function warnings(name: string): string {
  if (name === 'find')
    return `for _word; do case $_word in -exec|-ok) break;; ${OF_FIND}) ${warn(name, '$_word')}; esac; done\n`;
  const [gnu, valued] = FLAGS[name];
  // -p, -i, -e and -l take a value only in the same word.
  const apart = valued.replace(name === 'xargs' ? /[eil]/g : /[pi]/, '');
  const ownPart = valued ? `_rest=\${_word#*[${valued}]}; [ "$_rest" = "$_word" ] || _word=\${_word%"$_rest"}` : ':';
  return `_skip=; for _word; do
  [ "$_skip" ] && { _skip=; continue; }
  case $_word in --|[!-]*|-|'') break ;; --*) ${warn(name, `\${_word%%=*}`)}; continue; esac
  _rest=; ${ownPart}
  case $_word in *[${gnu}]*) _flag=\${_word#"\${_word%%[${gnu}]*}"}; ${warn(name, `-\${_flag%\${_flag#?}}`)}; esac
  ${apart ? `case $_word in *[${apart}]) [ "$_rest" ] || _skip=1; esac` : ''}
done
`;
}
