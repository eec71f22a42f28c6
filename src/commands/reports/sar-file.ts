// What sar -o keeps for sar -f: the rows of every report, since any of them can be asked for later.
import * as z from 'zod/mini';
import { UserError } from '../../base/errors.ts';
import type { Context } from '../command.ts';

const schema = z.object({
  banner: z.array(z.string()),
  blocks: z.array(z.object({ label: z.string(), rows: z.record(z.string(), z.array(z.string())) })),
});
export type SarRecord = z.infer<typeof schema>;

export const writeRecord = ({ files }: Context, path: string, record: SarRecord): Promise<void> =>
  files.write(path, `${JSON.stringify(record)}\n`);

export function readRecord({ files }: Context, path: string): SarRecord {
  if (!files.find(path)) throw new UserError(`0551-201 Cannot open ${path}.`);
  const text = files.read(path);
  try {
    return schema.parse(JSON.parse(text));
  } catch {
    throw new UserError(`${path} was not written by sar -o`);
  }
}
