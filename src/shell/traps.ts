// Running what `trap` has set.

import { Interrupted } from '../base/interrupt.ts';
import { SIGKILL } from '../base/signals.ts';
import { deeper, type Environment } from './environment.ts';
import { Jump, Refusal, unsupported } from './errors.ts';

export const SIGNAL_NAMES: Record<number, string> = {
  0: 'EXIT',
  1: 'HUP',
  2: 'INT',
  3: 'QUIT',
  13: 'PIPE',
  15: 'TERM',
};
/** An interrupted command cannot be interrupted again, so its trap gets this long. */
const LAST_WORDS_MS = 5000;

/** $? is `status` in the trap, and is the same afterwards. A trap does not set itself off. */
export async function runTrap(env: Environment, condition: string, status: number): Promise<void> {
  const { state, session } = env;
  const commands = state.traps.get(condition);
  if (!commands) return;
  state.traps.delete(condition);
  state.status = status;
  try {
    await session.interpreter.runSource({ ...deeper(env), loops: 0 }, commands);
  } finally {
    if (condition !== 'EXIT' && !state.traps.has(condition)) state.traps.set(condition, commands);
  }
  state.status = status;
}

async function afterSignal(env: Environment, status: number): Promise<void> {
  const controller = new AbortController();
  const cancel = env.session.partition.host.time.after(LAST_WORDS_MS, () => controller.abort(env.signal.reason));
  const calm = { ...env, signal: controller.signal };
  const name = SIGNAL_NAMES[status - 128] ?? '';
  try {
    await withExitTrap(calm, async () => {
      await runTrap(calm, name, status);
      if (env.state.traps.has(name)) throw unsupported(`going on after a trapped ${name}`);
      return status;
    });
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    await env.stderr.write(`ksh: ${error.message}\n`, calm.signal);
  } finally {
    cancel();
  }
}

/** Runs a script, a subshell or a function, and then its EXIT trap, however it ended. */
export async function withExitTrap(env: Environment, body: () => Promise<number>): Promise<number> {
  const { traps } = env.state;
  let status: number;
  try {
    status = await body();
  } catch (error) {
    if (traps.size === 0 || error instanceof Refusal) throw error;
    const ending = error instanceof Jump ? error.value : error instanceof Interrupted ? error.status : 1;
    if (!env.signal.aborted) await runTrap(env, 'EXIT', ending);
    else if (ending !== 128 + SIGKILL) await afterSignal(env, ending);
    throw error;
  }
  await runTrap(env, 'EXIT', status);
  return status;
}
