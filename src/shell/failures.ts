// Where exits and errors stop.

import { messageOf, UserError } from '../base/errors.ts';
import { explained } from '../base/host-memory.ts';
import { Interrupted } from '../base/interrupt.ts';
import { SIGINT, SIGKILL } from '../base/signals.ts';
import { printable } from '../base/text.ts';
import { current } from './descriptors.ts';
import { type Environment, userOf } from './environment.ts';
import { Jump, LimitError, Refusal } from './errors.ts';
import type { Job } from './jobs.ts';
import { withExitTrap } from './traps.ts';

/** Runs what would be a process of its own: its exit, its errors and a closed pipe end only it. */
export async function asProcess(env: Environment, run: () => Promise<number>): Promise<number> {
  try {
    return await withExitTrap(env, run);
  } catch (error) {
    if (error instanceof Jump) return error.kind === 'exit' || error.kind === 'return' ? error.value : 0;
    if (error instanceof Interrupted && !env.signal.aborted) return error.status;
    if (!(error instanceof UserError) || error instanceof Refusal) throw error;
    await current(env).stderr.write(`ksh: ${printable(error.message)}\n`, env.signal);
    return error.status;
  }
}

/** Runs a whole script, which a refusal in one of its jobs ends too: it might wait for that job for ever. */
export async function asScript(env: Environment, run: (env: Environment) => Promise<number>): Promise<number> {
  const controller = new AbortController();
  const relay = (): void => controller.abort(env.signal.reason);
  let refused: number | undefined;
  const abandon = (status: number): void => {
    refused = status;
    controller.abort(new Interrupted(SIGKILL));
  };
  const own = { ...env, signal: controller.signal, abandon };
  if (env.signal.aborted) relay();
  env.signal.addEventListener('abort', relay);
  try {
    return await withExitTrap(own, () => run(own));
  } catch (error) {
    if (refused === undefined) throw error;
    return refused;
  } finally {
    env.signal.removeEventListener('abort', relay);
  }
}

/** Runs a function's body or a dotted file, up to its `return`. */
export async function untilReturn(body: () => Promise<number>): Promise<number> {
  try {
    return await body();
  } catch (error) {
    if (error instanceof Jump && error.kind === 'return') return error.value;
    throw error;
  }
}

/** The last resort of a command line or a job. Nothing that goes wrong in one may end the simulator. */
export async function reportFailure(env: Environment, thrown: unknown): Promise<number> {
  const error = explained(thrown);
  if (error instanceof Interrupted) return error.status;
  if (env.signal.aborted) return new Interrupted(SIGINT).status;
  const tooDeep = error instanceof RangeError && /call stack/.test(error.message);
  const known = error instanceof UserError || error instanceof Jump;
  const message = tooDeep
    ? 'the command is nested too deeply'
    : `${known ? '' : 'internal error: '}${messageOf(error)}`;
  try {
    // A refusal is heard even after `exec 2> /dev/null`.
    await (error instanceof Refusal ? env : current(env)).stderr.write(
      `${error instanceof Refusal ? error.by : 'ksh'}: ${printable(message)}\n`,
      env.signal,
    );
  } catch {
    // There is nowhere left to say it.
  }
  return error instanceof UserError ? error.status : 2;
}

export function startInBackground(parent: Environment, text: string, run: (env: Environment) => Promise<number>): Job {
  const { session, state, jobPid } = parent;
  return session.jobs.start(session.partition, { text, user: userOf(state), parent: jobPid }, (job) => {
    const env = { ...parent, signal: job.controller.signal, jobPid: job.pid };
    return run(env).catch(async (error) => {
      const status = await reportFailure(env, error);
      // A job that runs away has only failed, as it would on AIX.
      if (error instanceof Refusal && !(error instanceof LimitError)) env.abandon?.(status);
      return status;
    });
  });
}
