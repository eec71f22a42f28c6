// The button that has the simulator make a recording, for those who have none.
import { proxy } from 'comlink';
import { byId } from './elements.ts';
import type { Hire } from './workers.ts';

export function offerSample(hire: Hire, analyse: (files: File[]) => unknown, failed: (error: unknown) => void): void {
  const button = byId('sample');
  const label = button.textContent;
  let recording: string | undefined;
  let isMaking = false;

  async function make(): Promise<string> {
    const working = new AbortController();
    const progress = (share: number): void => {
      if (isMaking) button.textContent = `Simulating… ${Math.floor(100 * share)}%`;
    };
    isMaking = true;
    progress(0);
    try {
      return await (await hire(working.signal)).sample(proxy(progress));
    } finally {
      working.abort();
      isMaking = false;
      button.textContent = label;
    }
  }

  async function show(): Promise<void> {
    recording ??= await make();
    analyse([new File([recording], 'simulated-sample.nmon')]);
    byId('sample-note').hidden = false;
  }

  button.onclick = () => void (isMaking || show().catch(failed));
}
