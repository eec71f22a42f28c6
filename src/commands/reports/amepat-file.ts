// What amepat -R keeps for -P. The table comes from copies of the live machine, so that must still be the one watched.
import * as z from 'zod/mini';
import { UserError } from '../../base/errors.ts';
import type { Machine } from '../../machine/state.ts';
import type { Context } from '../command.ts';

const schema = z.object({
  load: z.string(),
  minutes: z.number().check(z.positive()),
  count: z.number(),
  samples: z.array(z.tuple([z.string(), z.array(z.number()).check(z.minLength(1))])).check(z.minLength(1)),
});
type Recording = z.infer<typeof schema>;

const loadOf = ({ spec, workloads }: Machine): string =>
  [spec.level, spec.memory, spec.cpus, ...workloads.map(({ name }) => name).sort()].join(' ');

export const writeRecording = ({ files, m }: Context, path: string, seen: Omit<Recording, 'load'>): Promise<void> =>
  files.write(path, `${JSON.stringify({ load: loadOf(m), ...seen })}\n`);

function parsed(text: string, path: string): Recording {
  try {
    return schema.parse(JSON.parse(text));
  } catch {
    throw new UserError(`${path} was not written by amepat -R`);
  }
}

export function readRecording({ files, m }: Context, path: string): Recording {
  const recording = parsed(files.read(path), path);
  if (recording.load !== loadOf(m))
    throw new UserError(`the machine or its workloads have changed since ${path} was recorded; record it again`);
  return recording;
}
