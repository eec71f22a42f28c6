// Blocks and loops. They run without promises until a statement waits.
import { isTrue, type Runtime, type Value } from './runtime.ts';
import { andThen, type Work } from './waits.ts';

type Flow = 'break' | 'continue' | 'return' | undefined;
export type Action = Work<Flow>;

export function inOrder(actions: Action[], from = 0): Flow | Promise<Flow> {
  for (let index = from; index < actions.length; index++) {
    const flow = actions[index]();
    if (flow instanceof Promise) return flow.then((ended) => ended ?? inOrder(actions, index + 1));
    if (flow) return flow;
  }
  return undefined;
}

export function repeat(runtime: Runtime, test: Work<Value>, body: Action): Flow | Promise<Flow> {
  const turn = (value: Value) => {
    runtime.step();
    return isTrue(value) ? body() : 'break';
  };
  const goOn = async (waiting: Promise<Flow>): Promise<Flow> => {
    for (let flow = await waiting; flow !== 'break'; flow = await andThen(test(), turn)) {
      if (flow === 'return') return flow;
      runtime.step(50);
    }
    return undefined;
  };
  for (;;) {
    const flow = andThen(test(), turn);
    if (flow instanceof Promise) return goOn(flow);
    if (flow === 'break') return undefined;
    if (flow === 'return') return flow;
  }
}
