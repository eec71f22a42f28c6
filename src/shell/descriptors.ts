// File descriptors 0 to 9. A redirection gives a command slots of its own; `exec` changes what the present ones hold.
import { UserError } from '../base/errors.ts';
import { Input, NULL_OUTPUT, type Output } from '../partition/streams.ts';

export type Stream = Input | Output | undefined;
export type Descriptors = readonly { stream: Stream }[];

interface Holder {
  descriptors: Descriptors;
  stdin: Input;
  stdout: Output;
  stderr: Output;
}

const CLOSED: Output = {
  kind: 'other',
  write() {
    throw new UserError('write error: Bad file number');
  },
};

export const closedDescriptors = (): Descriptors => Array.from({ length: 10 }, () => ({ stream: undefined }));

export function inputAt({ descriptors }: Pick<Holder, 'descriptors'>, number: number): Input | undefined {
  const stream = descriptors[number]?.stream;
  return stream instanceof Input ? stream : undefined;
}

export function outputAt({ descriptors }: Pick<Holder, 'descriptors'>, number: number): Output | undefined {
  const stream = descriptors[number]?.stream;
  return stream instanceof Input ? undefined : stream;
}

/** A copy whose standard streams are what descriptors 0, 1 and 2 hold now. */
export const current = <Env extends Holder>(env: Env): Env => ({
  ...env,
  stdin: inputAt(env, 0) ?? Input.of(''),
  stdout: outputAt(env, 1) ?? CLOSED,
  stderr: outputAt(env, 2) ?? NULL_OUTPUT,
});

export const withStream = <Env extends Holder>(env: Env, number: number, stream: Stream): Env =>
  current({ ...env, descriptors: env.descriptors.with(number, { stream }) });

export const badUnit = (): UserError => new UserError('bad file unit number [Bad file descriptor]');
