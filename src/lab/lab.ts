import { UsageError } from '../base/errors.ts';
import { json, lines, lookup } from '../base/text.ts';
import { cluster } from './cluster.ts';
import { compare } from './compare.ts';
import { type Experiment, type LabHost, parseOptions } from './experiment.ts';
import { mmapMiss } from './mmap-miss.ts';
import { pageout } from './pageout.ts';

const EXPERIMENTS: Record<string, Experiment> = { cluster, 'mmap-miss': mmapMiss, pageout, compare };

export async function runLab([name = '', ...args]: string[], host: LabHost): Promise<string> {
  const experiment = lookup(EXPERIMENTS, name);
  if (!experiment) throw new UsageError(`name an experiment: ${Object.keys(EXPERIMENTS).join(', ')}`);
  const options = parseOptions(args, experiment);
  try {
    const outcome = await experiment.run(options, host);
    return options.has('json') ? json(outcome.json) : lines(outcome.lines);
  } finally {
    host.progress('', undefined);
  }
}
