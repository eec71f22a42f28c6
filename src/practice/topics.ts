// The memory topics of IBM's performance guide, in its order, each with the names of its examples.
const EXAMPLES: Record<string, string[]> = {
  'Memory usage with vmstat and ps': ['free-list', 'usage'],
  "svmon's reports": ['svmon-reports'],
  'One segment in svmon': ['one-segment'],
  'Changing the size with rmss': ['rmss'],
  'rmss over a range of sizes': ['rmss-range'],
  'The least memory needed, and leaks': ['leak'],
  'Load control': ['load-control'],
  'Page replacement': [
    'first-cure',
    'vmo-listing',
    'minfree',
    'mempools',
    'list-based-lru',
    'lrubucket',
    'maxperm',
    'strict-maxperm',
    'maxclient',
  ],
  'Deferred allocation and garbage collection': ['deferred-allocation', 'garbage-collection'],
  'Early allocation': ['early-allocation'],
  'npswarn and npskill': ['npskill'],
  'Fork retries': ['fork-retries'],
  'Shared memory and EXTSHM': ['address-space', 'shared-regions'],
  'Memory affinity': ['affinity'],
  'Large pages': ['large-pages'],
  'Multiple page sizes': ['page-sizes', 'ldr-page-sizes'],
  'Pinned memory': ['pinned'],
  'Active Memory Expansion': ['expansion'],
};
const OTHERS = 'Beyond the guide';

export const TOPICS = [...Object.keys(EXAMPLES), OTHERS];

export const topicOf = (example: string): string =>
  TOPICS.find((topic) => EXAMPLES[topic]?.includes(example)) ?? OTHERS;
