import { describe, expect, test } from 'vitest';
import { recording } from '../../../../scripts/testing/recording.ts';
import { scratchFile } from '../../../../scripts/testing/scratch.ts';
import { below, seeded } from '../../../base/random.ts';
import { nodeHost } from '../../../node/host.ts';
import { Capture } from '../capture.ts';
import { readCapture, readText } from '../read.ts';

async function read(...chunks) {
  const capture = new Capture();
  await readText(capture, chunks);
  return capture;
}
const figures = ({ recording }, index, fields) => fields.split(' ').map((field) => recording.get(index, field));
const said = ({ unread }) => [...unread].join(' ');

describe('nmon', () => {
  const day = recording({ count: 3 });

  test("each snapshot has its own totals, page sizes and uptime, whatever the lines' order", async () => {
    const text = `${day.replace(/(MEM,T0003.*),16384.0,8192.0/, '$1,32768.0,9216.0')}BBBP,1,uptime,"  12:00AM   up 2 days,   4:46,  4 users,"
MEMPAGES4KB,T0002,9000,10,0,0,0,5000,960,1088,0,0,4000,0,0,300
MEMPAGES64KB,T0002,100,10,0,0,0,95,60,68,0,0,90,0,0,30
LARGEPAGE,T0002,3,1,4,1,16.0\n`;
    for (const lines of [text.split('\n'), text.split('\n').reverse(), text.split('\n').sort()]) {
      const capture = await read(lines.join('\n'));
      expect(figures(capture, 2, 'memory pagingSpace uptime')).toEqual([2 ** 22, 2 ** 21, 189_960 + 300]);
      expect(figures(capture, 3, 'memory pagingSpace')).toEqual([2 ** 23, 9216 * 256]);
      expect(figures(capture, 2, 'mediumInuse mediumPinned mediumVirtual')).toEqual([1440, 480, 1520]);
      expect(figures(capture, 2, 'largePool largeInuse avm')).toEqual([16_384, 4096, 5000 + 1520 + 4096]);
      expect(said(capture)).toBe('');
    }
  });

  test.each(['-1', '2147483647', '4294967295', '9223372036854775807', '1.8E+19', 'nan', 'NaNQ'])(
    '%s is an overflow',
    async (marker) => {
      const capture = await read(`${day}FILE,T0001,0,0,0,${marker},0,0,0,0\nFILE,T0002,0,0,0,8192,0,0,0,0\n`);
      expect([1, 2].map((index) => capture.recording.get(index, 'readch'))).toEqual([-1, 2]);
    },
  );

  test('counters grow between the starting and the ending output', async () => {
    expect((await read(recording({ count: 3, blocked: [100, 1300] }))).counterRates.get('noPbuf')).toBe(2);
  });

  test('expanded memory is seen in MEM', async () => {
    const text = day.replace('Virtual total(MB)', '$&,Size of true memory(MB)').replace(/^MEM,T.*/gm, '$&,12288.0');
    const { expanded, screens } = await read(text);
    expect([expanded, screens.get('nmon').get('trueMemory').value]).toEqual([true, 12_288 * 256]);
  });

  test.each(['', ' '])('a heading with "%s" for two of its commas is read', async (gap) => {
    const capture = await read(day.replace('%,Real free(MB),Virtual', `%${gap}Real free(MB)${gap}Virtual`));
    expect(figures(capture, 1, 'free memory')).toEqual([16 * 256, 2 ** 22]);
  });

  test.each([
    [(text) => text.replace(/(MEM,T0002,0.1).*/, '$1'), '1 of 3 MEM rows was cut off'],
    [(text) => text.replace('PAGE,T0002,1000.0,200', 'PAGE,T0002,1000.0,2x0'), '1 of 3 PAGE rows was damaged'],
    [(text) => text.replace('00:05:00', 'soon'), 'ZZZZ line has no readable time'],
    [(text) => `${text}TOP,12,T0002,1.0\n`, 'TOP rows'],
    [(text) => `${'x'.repeat(5000)}\n${text}`, 'Line 1 is longer'],
  ])('what is left out is said (%#)', async (damage, sentence) => {
    expect(said(await read(damage(day)))).toContain(sentence);
  });

  test('a leak keeps its trend among 28,800 short processes, even if it starts late', async () => {
    const short = (index) =>
      Array.from({ length: 100 }, (_, one) => [1000 + index * 100 + one, `job${index}_${one % 3}`, 1]);
    const at = (index) => ({ top: [...short(index), ...(index >= 220 ? [[7, 'leaky', index]] : [])] });
    const capture = await read(recording({ count: 288, at }));
    expect(capture.top.trends.get(7)).toMatchObject({ steps: 67, rises: 67 });
    expect(capture.top.programs.has('leaky')).toBe(true);
    expect(said(capture)).toContain('more than 500 programs');
  });

  test('files come out in order of time', async () => {
    const paths = ['07', '05', '06'].map((date) =>
      scratchFile(`on${date}`, recording({ count: 1, date: `${date}-JAN-2026` })),
    );
    const { recording: all } = await readCapture(nodeHost, paths);
    const days = Array.from({ length: all.length }, (_, index) => all.get(index, 'day')).filter(Boolean);
    expect(days).toEqual([5, 6, 7].map((date) => Date.UTC(2026, 0, date) / 86_400_000));
  });
});

describe('njmon', () => {
  const header = { identity: { hostname: 'db01', note: 'a "{[ \\' }, config: { OSversion: '7.2' } };
  const samples = [0, 1, 2].map((minute) => ({
    timestamp: { datetime: `2026-01-05T10:0${minute}:00` },
    memory: {
      real_total: 1_000_000,
      real_free: 100_000,
      real_process: 500_000,
      real_system: 150_000,
      numperm: 250_000,
      pgspins: 0,
      pgspouts: minute,
    },
    vminfo: { minfree: 960, minperm: 29_100 },
    processes: { java_9: { pid: 9, name: 'java', size: 4000 * (minute + 1), real_mem_data: 400, majflt: 5 } },
  }));
  const whole = samples.map((sample) => ({ ...header, ...sample }));
  const lines = whole.map((one) => `${JSON.stringify(one)}\n`).join('');

  test.each([
    ['lines', lines],
    ['an array', JSON.stringify(whole)],
    ['an indented array', JSON.stringify(whole, null, '\t').replaceAll('\n', '\r\n')],
    ['samples', JSON.stringify({ ...header, samples }, null, 1)],
  ])('%s, in chunks of any size', async (_, text) => {
    const random = seeded(20);
    const chunks = [];
    for (let at = 0; at < text.length; at += chunks.at(-1).length)
      chunks.push(text.slice(at, at + 1 + below(random, 40)));
    const capture = await read(...chunks);
    expect(capture).toMatchObject({ host: 'db01', level: '7.2', recording: { begun: 3, interval: 60 } });
    expect(figures(capture, 3, 'second memory process system numperm po')).toEqual([36_120, 1e6, 50, 15, 25, 2]);
    expect(capture.tunables.get('minperm%').value).toBe(3n);
    expect([capture.top.trends.get(9).last.size, capture.top.faults.get('java'), said(capture)]).toEqual([
      3000,
      15,
      '',
    ]);
  });

  test('a line that was cut off anywhere is named, and the rest are read', async () => {
    const [first, second, third] = lines.split('\n');
    for (let end = 3; end < second.length; end++) {
      const capture = await read([first, second.slice(0, end), third].join('\n'));
      expect(said(capture)).toContain('cut off');
      expect(capture.recording.get(capture.recording.length - 1, 'po')).toBe(2);
    }
  });

  test("other JSON, and Linux's, are refused", async () => {
    await expect(read('{"name": {"a": 1}}')).rejects.toThrow('nothing in it was recognised');
    await expect(read('{"proc_meminfo": {"MemTotal": 1}}')).rejects.toThrow('Linux');
  });
});
