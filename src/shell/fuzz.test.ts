import fc from 'fast-check';
import { expect, test } from 'vitest';
import { tiny } from '../../scripts/testing/aix.ts';
import { NO_TRACE } from '../../scripts/testing/cli.ts';
import { runsOf } from '../../scripts/testing/effort.ts';

const soup = (words, joiner) =>
  fc
    .array(fc.oneof({ weight: 9, arbitrary: fc.constantFrom(...words) }, fc.string({ maxLength: 3 })), {
      maxLength: 12,
    })
    .map((parts) => parts.join(joiner));

test.each([
  [
    'shell',
    '',
    soup(
      'echo a $a ${a ${#a} ${a%*} } { ( ) $( $(( )) ` " \' \\ ; & | && || < > >> 2>&1 <<E if then fi for in do done case esac ;; [ ] [[ ]] = * ? ~ 1 read set break return .'.split(
        ' ',
      ),
      ' ',
    ),
  ],
  [
    'awk',
    'awk',
    soup(
      'BEGIN END { } ( ) [ ] print printf "%s%d" $ 1 0 - NF a b = += ++ / /a/ ~ , ; ? : in if else for do while delete next exit split( substr( sub( length function f( > < ^ !'.split(
        ' ',
      ),
      ' ',
    ),
  ],
  ['sed', 'sed', soup('s / a \\ \\( \\) \\1 & [ ] * ^ $ , 1 ! { } ; p d y g n N x q a\\ \n'.split(' '), '')],
  ['grep', 'egrep', soup('a ( ) | * + ? { } 2 , [ ] [:alpha:] ^ $ \\ - .'.split(' '), '')],
])('no %s text crashes or hangs the shell', async (_, command, texts) => {
  await fc.assert(
    fc.asyncProperty(texts, async (text) => {
      const aix = await tiny();
      const line = command ? `${command} -- '${text.replaceAll("'", '')}'` : text;
      const { status, stderr } = await aix.run(line, { input: 'a b\n1 2\n', signal: AbortSignal.timeout(2000) });
      await aix.close();
      expect(stderr).not.toMatch(NO_TRACE);
      expect(status).toSatisfy((value) => value >= 0 && value < 256);
    }),
    { numRuns: runsOf(400) },
  );
});

test('no flags or words crash a command', async () => {
  const names = (await (await tiny()).out('ls /usr/bin; ls /usr/sbin'))
    .trim()
    .split('\n')
    .filter((name) => name !== 'yes');
  const word = fc.oneof(
    fc.constantFrom(...'acdfFhilLmnoOpPrstuvx'.split('').map((letter) => `-${letter}`)),
    fc.constantFrom(
      '0',
      '1',
      '-1',
      '1e99',
      "''",
      '/',
      '/data',
      '/data/big',
      'hd6',
      'rootvg',
      'constructor',
      '__proto__',
      'a=b',
      'minfree',
      'nextboot',
      '--',
      '-',
      'start',
      'heap',
      'size=1M',
    ),
  );
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...names, 'sim', 'kill', 'lab', 'printf', 'test'),
      fc.array(word, { maxLength: 4 }),
      async (name, words) => {
        const aix = await tiny();
        const { stderr } = await aix.run(`{ ${name} ${words.join(' ')}; } & sleep 1`);
        await aix.close();
        expect(stderr).not.toMatch(NO_TRACE);
      },
    ),
    { numRuns: runsOf(1000) },
  );
});
