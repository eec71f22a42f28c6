// The small scripts that make the host's tools act as AIX's. They run under the host's own sh, which starts quickest.
import { shellQuote } from '../../base/text.ts';
import { LIBRARY } from './interpreters.ts';
import { become, HOST_BIN, OWN, PROC, SHIM } from './layout.ts';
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

/** The machine's large files are its own to copy, and all others the host's. */
const byFile = (name: 'cp' | 'dd', shim: string, mountPoints: string[]): string =>
  `for word; do case \${word#[io]f=} in ${mountPoints.map((path) => `${shellQuote(path)}|${shellQuote(path)}/*`).join('|')}) exec ${shim} ${name} "$@"; esac; done
${become(name)} "$@"`;

/** By path. A script that many names link to goes by the name that it was called by. */
export function wrappers(tools: Tools, mountPoints: string[]): Record<string, string> {
  const shim = `${tools.node} ${OWN}/shim.cjs`;
  const ksh = `_AST_FEATURES='UNIVERSE = att' ENV=${KSHRC}; export _AST_FEATURES ENV; exec ${tools.ksh} -E "$@"`;
  const bodies = {
    [SHIM]: `exec ${shim} "$@"`,
    [`${OWN}/shim`]: `exec ${shim} "\${0##*/}" "$@"`,
    '/usr/bin/ksh': ksh,
    ...TEXT_TOOLS,
    '/usr/bin/sudo': SUDO,
    '/usr/bin/logname': 'echo root',
    ...(tools.perl && { '/usr/bin/perl': `exec ${tools.perl} -I${LIBRARY} -MAixsim "$@"` }),
    '/usr/bin/cp': byFile('cp', shim, mountPoints),
    '/usr/bin/dd': byFile('dd', shim, mountPoints),
    '/usr/bin/echo': `exec ${HOST_BIN}/printf '%b\\n' "$*"`,
    '/usr/bin/kill': `for word; do case $word in [0-9]*) [ $word -gt 1 -a -d ${PROC}/$word ] 2>/dev/null || exec ${shim} kill "$@"; esac; done\nkill "$@"`,
  };
  return Object.fromEntries(Object.entries(bodies).map(([path, body]) => [path, `#!${tools.sh}\n${body}\n`]));
}
