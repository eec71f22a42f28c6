import { UserError } from '../src/base/errors.ts';
import { printable } from '../src/base/text.ts';
import { nodeHost } from '../src/node/host.ts';
import { outputFile } from '../src/node/output-file.ts';
import { PAGE_START, pageHtml } from '../src/web/document.ts';
import { print } from './process.ts';
import type { Given } from './subcommand.ts';

const LARGEST_PAGE = 3_000_000;

export function run({ text: { out = 'aixsim.html' }, all, has }: Given): void {
  const write = outputFile(out, { option: '--out', name: 'a page', start: PAGE_START }, has('force'));
  const html = pageHtml(nodeHost, all('drill'));
  if (Buffer.byteLength(html) > LARGEST_PAGE)
    throw new UserError('with those drills the page is over its limit of 3 MB');
  write(html);
  if (out !== '/dev/stdout') print(`Wrote ${printable(out)}. Open it in a browser; it needs nothing else.\n`);
}
