import { expect, test } from 'vitest';
import { nodeHost } from '../node/host.ts';
import { Session } from '../shell/session.ts';
import { temporaryPartition } from './open.ts';
import { pictureOf, SHADES } from './picture.ts';

test('frames that psmd has moved to the other page size are not drawn as free', async () => {
  const partition = await temporaryPartition(nodeHost, { level: '7.2', memory: '2G' });
  const commands = 'sim start reader size=4G rate=90M; sleep 10; sim start heap size=400M psize=64K; sleep 10';
  await new Session(partition).run(commands, new AbortController().signal);
  const { map, memory } = pictureOf(partition, 1000);
  const drawnFree = map.cells.filter((cell) => SHADES[cell] === 'free').length;
  expect(Math.abs(drawnFree - (1000 * memory.free) / memory.memory)).toBeLessThan(10);
});
