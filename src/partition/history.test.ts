import { expect, test } from 'vitest';
import { nodeHost } from '../node/host.ts';
import { Session } from '../shell/session.ts';
import { historyOf } from './history.ts';
import { temporaryPartition } from './open.ts';

async function open(options = {}) {
  const partition = await temporaryPartition(nodeHost, { level: '5.3', memory: '512M', ...options });
  const session = new Session(partition);
  const run = (commands) => session.run(commands, new AbortController().signal);
  const marks = () => historyOf(partition).flatMap(({ time, marks = [] }) => marks.map((text) => `${time} ${text}`));
  return { partition, run, marks };
}

test("each sample is that second's row of vmstat", async () => {
  const { partition, run } = await open();
  const { stdout } = await run('sim start heap size=600M name=big; vmstat 1 8');
  const rows = stdout.trim().split('\n').slice(-8);
  const printed = rows.map((row) => row.trim().split(/ +/).map(Number)).map((row) => [row[3], ...row.slice(5, 9)]);
  const samples = historyOf(partition).slice(-8);
  expect(samples.map(({ fre, pi, po, fr, sr }) => [fre, pi, po, fr, sr])).toEqual(printed);
  expect(samples.some(({ po }) => po > 0)).toBe(true);
});

test('changes are named, a rewind takes them back, and a reboot keeps what came before', async () => {
  const { run, marks } = await open();
  await run('sim start heap size=9M name=a; sleep 2; sim mark m; vmo -o minperm%=3 -o minfree=960; sleep 2');
  await run('sim stop a; sleep 1');
  expect(marks()).toEqual(['2 a started', '4 minperm%=3', '6 a stopped']);
  await run('sim rewind m');
  expect(marks()).toEqual(['2 a started']);
  await run('reboot');
  expect(marks()).toEqual(['-1 a started', '1 reboot']);
});

test('it holds the last five minutes, however long the machine runs', async () => {
  const { partition, run, marks } = await open();
  await run('vmo -o minperm%=3; sleep 999');
  expect(historyOf(partition).map(({ time }) => time)).toEqual(Array.from({ length: 300 }, (_, index) => 701 + index));
  expect(marks()).toEqual([]);
});
