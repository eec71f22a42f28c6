import type { MachineSpec } from '../machine/spec.ts';
import { retune } from '../machine/tuning.ts';
import type { Context } from './command.ts';

/** Changes the running machine and its later boots alike, as a change to AIX's configuration database does. */
export async function changeSpec(context: Context, change: (spec: MachineSpec) => unknown): Promise<void> {
  await context.partition.commit(({ spec }) => change(spec));
  change(context.m.spec);
  retune(context.m);
}
