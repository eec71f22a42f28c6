import { hostTextStream } from '../src/input/text-stream.ts';
import { runLab } from '../src/lab/lab.ts';
import { nodeHost } from '../src/node/host.ts';
import { type OutputKind, outputFile } from '../src/node/output-file.ts';
import { print, showProgress } from './process.ts';
import type { Given } from './subcommand.ts';

const LOG: OutputKind = { option: '--log', name: 'a log', start: /^daemon,second,/ };

export async function run({ words }: Given): Promise<void> {
  const { signal } = new AbortController();
  print(
    await runLab(words, {
      time: nodeHost.time,
      signal,
      progress: showProgress,
      read: (path, progress) => hostTextStream(nodeHost, path, progress),
      log(path, force) {
        const write = outputFile(path, LOG, force);
        return async (text) => write(text);
      },
    }),
  );
}
