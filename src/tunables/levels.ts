// Everything that differs between AIX levels, as data.
import * as aix52 from './rows/aix52.ts';
import * as aix53 from './rows/aix53.ts';
import * as aix61 from './rows/aix61.ts';
import * as aix71 from './rows/aix71.ts';
import * as aix72 from './rows/aix72.ts';

export const LEVEL_NAMES = ['5.2', '5.3', '6.1', '7.1', '7.2', '7.3'] as const;
export type LevelName = (typeof LEVEL_NAMES)[number];

/** A level as `oslevel` prints it, with or without -r and -s, becomes its name. Any other text stays as it is. */
export const levelNamedBy = (text: string): string =>
  text.trim().replace(/^(?:AIX ?)?(\d)(?:\.(\d)(?:\.\d+){0,2}|(\d)00(?:-\d+){0,3})$/i, '$1.$2$3');

/** A level, or for a bare 7.2 or 7.3 that level with 7.1's tunables, which is what stored bare machines rely on. */
export type Edition = LevelName | '7.2 bare' | '7.3 bare';

export const TUNING_COMMANDS = ['schedo', 'vmo', 'ioo'] as const;
export type TuningCommand = (typeof TUNING_COMMANDS)[number];

/** Hidden tunables answer when named, and are in no listing. */
export type Visibility = 'listed' | 'restricted' | 'hidden';
export type RowSet = readonly [TuningCommand, Visibility, string];

export interface Level {
  name: LevelName;
  /** As `oslevel -s` prints it. */
  servicePack: string;
  /** As `lslpp` and tunables files give it. */
  fileset: string;
  /** Later sets replace or remove the rows of earlier ones. */
  rows: readonly RowSet[];
  /** The share of memory that lrud manages; the rest holds the kernel's own tables. */
  lruableShare: number;
  /** The value of page_steal_method that selects lists, where lists exist. */
  listsWhen?: number;
  minfreeIsSum: boolean;
  obeysLruFileRepage: boolean;
  /** The -F flag, and the screens of 6.1 and later. */
  restrictedTunables: boolean;
  /** maxpin holds back a share of lruable frames, rather than of all frames. */
  maxpinFromLruable: boolean;
  firstRowSinceBoot: boolean;
  /** The width of the size column of `lsps -a`. */
  lspsSizeWidth: number;
  smt: number;
  /** The wider `lsps -a`, and `mpc-received` in `vmstat -s`. */
  screens72?: boolean;
  /** Active Memory Expansion. */
  expandsMemory?: boolean;
  /** The -K flag. */
  liveUpdate?: boolean;
  /** Rules with no tunable between them, which a whole `-L` listing prints after the one named. */
  emptyRules?: Record<string, number>;
}

type Rows = Partial<Record<TuningCommand, string>>;

const sets = (visibility: Visibility, rows: Rows): RowSet[] =>
  TUNING_COMMANDS.flatMap((command): RowSet[] => (rows[command] ? [[command, visibility, rows[command]]] : []));

const rows53 = sets('listed', aix53);
const rows71 = [
  ...sets('listed', { vmo: aix71.vmo, ioo: aix71.ioo, schedo: aix71.schedo }),
  ...sets('restricted', { vmo: aix71.vmoRestricted, ioo: aix71.iooRestricted, schedo: aix71.schedoRestricted }),
];
const LRU_FILE_REPAGE = 'lru_file_repage|D|0|0|1|boolean';

const level53: Level = {
  name: '5.3',
  servicePack: '5300-12-09-1341',
  fileset: '5.3.12.7',
  rows: rows53,
  lruableShare: 0.9556,
  listsWhen: 0,
  minfreeIsSum: false,
  obeysLruFileRepage: true,
  restrictedTunables: false,
  maxpinFromLruable: false,
  firstRowSinceBoot: false,
  lspsSizeWidth: 8,
  smt: 2,
};

const level71: Level = {
  ...level53,
  name: '7.1',
  servicePack: '7100-03-04-1441',
  fileset: '7.1.3.30',
  rows: [...rows71, ['vmo', 'hidden', LRU_FILE_REPAGE]],
  lruableShare: 0.9636,
  listsWhen: 1,
  obeysLruFileRepage: false,
  restrictedTunables: true,
  expandsMemory: true,
  maxpinFromLruable: true,
  smt: 4,
  emptyRules: { vmm_vmap_policy: 8 },
};

const bare72: Level = { ...level71, name: '7.2', servicePack: '7200-05-03-2148', fileset: '7.2.5.100' };
const bare73: Level = {
  ...level71,
  name: '7.3',
  servicePack: '7300-01-02-2320',
  fileset: '7.3.1.2',
  rows: [...level71.rows, ['vmo', 'listed', 'npsassert|D|0|0|1|boolean']],
  smt: 8,
  liveUpdate: true,
};
const since72 = {
  rows: [
    ...level71.rows,
    ...sets('listed', { vmo: aix72.vmo, ioo: aix72.ioo, schedo: aix72.schedo }),
    ...sets('restricted', { vmo: aix72.vmoRestricted, ioo: aix72.iooRestricted, schedo: aix72.schedoRestricted }),
  ],
  emptyRules: {},
  screens72: true,
};

export const LEVELS: Record<Edition, Level> = {
  '5.2': {
    ...level53,
    name: '5.2',
    servicePack: '5200-10-08-0930',
    fileset: '5.2.0.107',
    rows: [...rows53, ...sets('listed', aix52)],
    listsWhen: undefined,
    minfreeIsSum: true,
    firstRowSinceBoot: true,
    smt: 1,
  },
  '5.3': level53,
  '6.1': {
    ...level71,
    name: '6.1',
    servicePack: '6100-07-03-1207',
    fileset: '6.1.7.17',
    rows: [...rows71, ...sets('listed', aix61), ['vmo', 'restricted', LRU_FILE_REPAGE]],
    lruableShare: 0.969,
    obeysLruFileRepage: true,
    lspsSizeWidth: 5,
    emptyRules: {},
  },
  '7.1': level71,
  '7.2': { ...bare72, ...since72 },
  '7.3': { ...bare73, ...since72 },
  '7.2 bare': bare72,
  '7.3 bare': bare73,
};
