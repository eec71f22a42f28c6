// The BBBP lines of an nmon recording: the output of commands that were run as it began and as it ended.
import { PAGES_PER_MB } from '../../../base/sizes.ts';
import { type Capture, INDIRECT } from '../capture.ts';
import { detached } from './detached.ts';

const MOST_QUOTED = 50_000;
const COUNTER = /blocked with|paging space page|pages (examined|freed) by|free frame waits/;

function uptimeIn(line: string): number {
  const [, text] = /\bup\s+(.*?)\d+ users?/.exec(line) ?? [];
  if (!text) return Number.NaN;
  const part = (pattern: RegExp): number => Number(pattern.exec(text)?.[1] ?? 0);
  return part(/(\d+) day/) * 86_400 + part(/(\d+)(:| hr)/) * 3600 + (part(/:(\d+)/) + part(/(\d+) min/)) * 60;
}

export class Quotes {
  /** In seconds, as the recording began. */
  uptime = Number.NaN;
  private readonly capture: Capture;
  private readonly commandOutput: (line: string) => void;
  private readonly lines: [number: number, line: string][] = [];
  private online = Number.NaN;
  private isExpanded: boolean | undefined;

  constructor(capture: Capture, commandOutput: (line: string) => void) {
    this.capture = capture;
    this.commandOutput = commandOutput;
  }

  /** Of the commands run as the recording ended, only the counters are wanted. */
  add(line: string, separator: string): void {
    const [, number, command = '', ...rest] = line.split(separator);
    if (rest.length === 0 || (command.includes('ending') && !COUNTER.test(line))) return;
    const output = rest.join(separator).replace(/^\s*"+|"+[,;\s]*$|[,;]+$/g, '');
    if (command.includes('uptime')) this.uptime = uptimeIn(output);
    if (command.includes('lparstat')) this.partition(output);
    if (this.lines.length < MOST_QUOTED) this.lines.push([Number(number.replaceAll('"', '')) || 0, detached(output)]);
    else this.capture.couldNotRead(`A recording's BBBP lines after the first ${MOST_QUOTED} were left out.`);
  }

  private partition(line: string): void {
    const [, label, value] = /^(Online Memory|Memory Mode)\s*: (\S+)/.exec(line) ?? [];
    if (label === 'Online Memory') this.online = Number(value) * PAGES_PER_MB;
    else if (label) this.isExpanded = value.includes('Expanded');
  }

  /** Counters run from boot, so their growth counts only within one recording, which lasted `seconds`. */
  finish(seconds: number): void {
    const { capture } = this;
    const outside = new Map(capture.counters);
    capture.counters.clear();
    for (const [, line] of this.lines.sort(([a], [b]) => a - b)) this.commandOutput(line);
    for (const [name, { first, last, steps }] of capture.counters) {
      if (steps > 0 && seconds > 0 && last >= first)
        capture.counterRates.set(name, Math.max(capture.counterRates.get(name) ?? 0, (last - first) / seconds));
      capture.counters.set(name, { first: last, last, steps: 0, rises: 0, falls: 0 });
    }
    for (const [name, series] of outside) capture.counters.set(name, series);
    capture.expanded ||= this.isExpanded ?? capture.expanded;
    if (this.isExpanded) capture.note('nmon', 'trueMemory', this.online, INDIRECT);
  }
}
