// Every subcommand: its help, its options, and where its code is.
import { LAB_MANUAL, LAB_SYNOPSIS } from '../src/lab/command.ts';
import { COMMAND_OPTION, COPY_OPTION, flag, JSON_OPTION, MACHINE_OPTIONS, text } from './options.ts';
import type { Subcommand } from './subcommand.ts';

const MANY = Number.POSITIVE_INFINITY;
const HTML_OPTION = {
  html: text('also write a self-contained report to this file'),
  force: flag('let --html replace a file that is not a report'),
};
const FLEET_OPTIONS = { ...JSON_OPTION, csv: flag('print the table as CSV'), ...HTML_OPTION };
const FOLDERS = 'Files are grouped by host. One that cannot be used is named, and makes the exit status 1.';
const FORCE_OPTION = { force: flag('replace a profile of that name') };
const FILES =
  'FILE is an nmon or njmon recording (also gzipped), a terminal log or a tunables file; - is standard input.';

export const SHELL: Subcommand = {
  usage: "[OPTIONS] [-c 'COMMANDS' | SCRIPT [ARG...]]",
  summary: 'a root shell on a simulated AIX machine',
  notes:
    'With -c, a script or piped input, commands run in virtual time, as fast as they can. Machine options without --profile give a temporary machine. AIXSIM_HOME moves the store.',
  examples: [
    ['aixsim', 'the interactive shell'],
    ["aixsim --machine ibm-maxperm -c 'vmstat 10 12'", 'watch a machine start to page'],
    ['aixsim --profile test --level 7.2 --memory 8G', 'create a stored machine'],
  ],
  options: { ...COMMAND_OPTION, ...MACHINE_OPTIONS, ...COPY_OPTION },
  words: [0, MANY],
  load: async () => (await import('./machines.ts')).start,
};

export const SUBCOMMANDS: Record<string, Subcommand> = {
  machines: {
    usage: '[--json]',
    summary: 'list the built-in machines',
    examples: [['aixsim machines', 'names for --machine']],
    options: JSON_OPTION,
    words: [0, 0],
    load: async () => (await import('./machines.ts')).list,
  },
  profile: {
    usage: 'list | show NAME | copy A B | delete NAME\n                      | diff A B | export NAME',
    summary: 'manage the stored machines',
    examples: [
      ['aixsim profile diff default test', 'what differs at boot'],
      ['aixsim profile export test > tuned', 'a file for tunrestore on real AIX'],
    ],
    options: { ...JSON_OPTION, ...FORCE_OPTION },
    words: [1, 3],
    choices: ['list', 'show', 'copy', 'delete', 'diff', 'export'],
    load: async () => (await import('./profile.ts')).run,
  },
  learn: {
    usage: '[--json] [NAME]',
    summary: 'take the course: examples to do, and drills',
    notes: 'In a terminal it opens the menu, or starts the named item. Elsewhere it lists the course.',
    examples: [
      ['aixsim learn', 'the course, and what you have done'],
      ['aixsim learn next', 'go on with it'],
    ],
    options: JSON_OPTION,
    words: [0, 1],
    choices: ['next'],
    load: async () => (await import('./learn.ts')).run,
  },
  examples: {
    usage: 'list | run NAME',
    summary: "run the examples of IBM's guide",
    notes: 'run exits 0 if each claim held. In a terminal it goes step by step, and ends at the prompt.',
    examples: [['aixsim examples run minfree', 'a free list that runs dry']],
    options: JSON_OPTION,
    words: [1, 2],
    choices: ['list', 'run'],
    load: async () => (await import('./examples.ts')).run,
  },
  drill: {
    usage: "list | NAME | FILE [--seed N] [-c 'COMMANDS']",
    summary: 'fix a sick machine, and be graded',
    examples: [
      ['aixsim drill backup-pages-out-db', 'the first drill'],
      ['aixsim drill random --seed 7', 'a whole incident, drawn from the seed'],
      ['aixsim drill ./mine.yaml --seed 7', 'your own, with other sizes'],
    ],
    options: { ...JSON_OPTION, ...COMMAND_OPTION, seed: MACHINE_OPTIONS.seed, speed: MACHINE_OPTIONS.speed },
    words: [1, 1],
    choices: ['list'],
    load: async () => (await import('./drill.ts')).run,
  },
  lab: {
    usage: `EXPERIMENT [OPTIONS]\n\n${LAB_SYNOPSIS.join('\n')}`,
    summary: "FreeBSD's and Linux's paging beside AIX's",
    notes: LAB_MANUAL,
    examples: [
      ['aixsim lab cluster --pages 32 --access 4,28,16', 'three faults against two'],
      ['aixsim lab compare --frames 4096 --workload db-backup', 'six policies'],
    ],
    options: {},
    words: [0, MANY],
    choices: ['cluster', 'mmap-miss', 'pageout', 'compare'],
    raw: true,
    load: async () => (await import('./lab.ts')).run,
  },
  exec: {
    usage: '[OPTIONS] [--sandbox [--write DIR]...] -- PROGRAM [ARG...]',
    summary: "run a host program with AIX's commands on its PATH",
    notes:
      "With --sandbox the program sees only the simulated machine, and can change nothing of this computer but the folders given to --write. It needs bubblewrap and ksh93.\nWithout it, `reboot` and `shutdown` on that PATH act on the simulated machine, but a full path such as /usr/sbin/reboot is the host's own. Whatever the program leaves running is ended with it.",
    examples: [['aixsim --level 7.1 exec --sandbox -- ksh ./tune.ksh', 'try a tuning script']],
    options: {
      ...MACHINE_OPTIONS,
      ...COPY_OPTION,
      sandbox: flag('run it under bubblewrap, in a tree that looks like AIX'),
      write: text('a folder that it may change; may be repeated'),
    },
    words: [0, MANY],
    load: async () => (await import('./remote.ts')).runExec,
  },
  serve: {
    usage: '[OPTIONS]',
    summary: "keep a profile's machine running, without a screen",
    examples: [['aixsim --profile ci --level 7.2 serve &', 'for shims and attach']],
    options: { ...MACHINE_OPTIONS, ...COPY_OPTION },
    words: [0, 0],
    load: async () => (await import('./remote.ts')).runServe,
  },
  attach: {
    usage: "[--profile NAME] [-c 'COMMANDS']",
    summary: 'open another shell on a running machine',
    examples: [
      ["aixsim attach -c 'vmstat 1'", 'watch from a second window'],
      ["aixsim attach -c 'cat > /etc/tunables/new' < new", 'copy a file in'],
    ],
    options: { ...COMMAND_OPTION, profile: text('the running profile') },
    words: [0, 0],
    load: async () => (await import('./remote.ts')).runAttach,
  },
  shims: {
    usage: 'DIR [--profile NAME]',
    summary: 'write the command files into a folder',
    notes: 'They talk to the machine that `aixsim serve` runs. A file that aixsim did not write is left alone.',
    examples: [['aixsim shims /usr/sbin --profile ci', 'in a CI container']],
    options: { profile: text('the profile that they talk to') },
    words: [1, 1],
    load: async () => (await import('./remote.ts')).runShims,
  },
  import: {
    usage: 'FILE... --profile NAME',
    summary: 'make a twin of your own machine',
    notes: FILES,
    examples: [['aixsim import day.nmon --profile prod', 'then aixsim --profile prod']],
    options: { profile: text('the profile to create'), ...FORCE_OPTION },
    words: [1, MANY],
    load: async () => (await import('./import.ts')).runImport,
  },
  advise: {
    usage: 'FILE|FOLDER... [--json|--csv] [--html OUT]',
    summary: 'say why your machines page, and what to do',
    notes: `${FILES} ${FOLDERS}`,
    examples: [['aixsim advise putty.log day.nmon', 'findings, worst first']],
    options: FLEET_OPTIONS,
    words: [1, MANY],
    load: async () => (await import('./captures.ts')).runAdvise,
  },
  size: {
    usage: 'FILE|FOLDER... [--json|--csv] [--html OUT]',
    summary: 'find how much memory each machine needs',
    notes: `FILE is an nmon or njmon recording, also gzipped. ${FOLDERS}`,
    examples: [['aixsim size /var/nmon --html sizes.html', 'the least and the recommended memory']],
    options: FLEET_OPTIONS,
    words: [1, MANY],
    load: async () => (await import('./captures.ts')).runSize,
  },
  replay: {
    usage: 'FILE [--memory SIZE] [--set NAME=VALUE]... [OPTIONS]',
    summary: 'run a recorded day again, with other tuning',
    notes: FILES,
    examples: [['aixsim replay day.nmon --memory 32G', 'would it page with less?']],
    options: {
      memory: text('what if it had this much memory'),
      set: text('what if this tunable were changed'),
      exact: flag('simulate every frame, which is slower'),
      ...JSON_OPTION,
      ...HTML_OPTION,
    },
    words: [1, MANY],
    load: async () => (await import('./replay.ts')).runReplay,
  },
  web: {
    usage: '[--out FILE] [--drill FILE]...',
    summary: 'write the whole simulator as one web page',
    notes: 'The page works from a file or from any static host, and makes no request.',
    examples: [['aixsim web --out class.html --drill mine.yaml', 'with a drill of your own']],
    options: {
      out: text('the file to write (default aixsim.html)'),
      drill: text('add this drill file; may be repeated'),
      force: flag('let --out replace a file that is not such a page'),
    },
    words: [0, 0],
    load: async () => (await import('./web.ts')).run,
  },
  completion: {
    usage: '',
    summary: 'print Tab completion for bash or zsh',
    examples: [['eval "$(aixsim completion)"', 'for your ~/.bashrc or ~/.zshrc']],
    options: {},
    words: [0, 1],
    load: async () => async (given) => (await import('./completion.ts')).printCompletion(given, SHELL, SUBCOMMANDS),
  },
};
