// /proc/sys/fs/jfs2/memory_usage, which is in bytes.
import { PAGE } from '../../../base/sizes.ts';
import { type Capture, EXACT } from '../capture.ts';
import type { Recogniser } from './recogniser.ts';

export function kernelCachesRecogniser(capture: Capture): Recogniser {
  const bytes = new Map<string, number>();
  return {
    read(line) {
      const [, cache, figure] = /^(metadata|inode) cache ?: ?(\d+)$/.exec(line) ?? [];
      if (!cache) return false;
      bytes.set(cache, Number(figure));
      const total = (bytes.get('metadata') ?? Number.NaN) + (bytes.get('inode') ?? Number.NaN);
      capture.saw('memory_usage');
      capture.note('memory_usage', 'kernelCaches', total / PAGE, EXACT);
      return true;
    },
  };
}
