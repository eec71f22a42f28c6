import { runLab } from '../src/lab/lab.ts';
import { hostTextStream } from '../src/store/host-stream.ts';
import { print, showProgress, writeHostFile } from './host.ts';
import type { Given } from './subcommand.ts';

export async function run({ words }: Given): Promise<void> {
  const { signal } = new AbortController();
  print(
    await runLab(words, {
      signal,
      progress: showProgress,
      read: hostTextStream,
      write: async (path, text) => writeHostFile(path, text),
    }),
  );
}
