// Linux dates files and processes by the host's clock. They stay so, which keeps them in order, and are converted when read.
import { readFileSync } from 'node:fs';
import { DRIFT } from './layout.ts';

/** All in milliseconds since 1970. */
export function readDrift() {
  const rows = readFileSync(DRIFT, 'utf8').matchAll(/^(\d+) (\S+)\n/gm);
  const steps = [
    { from: -Infinity, ahead: 0 },
    ...[...rows].map((row) => ({ from: Number(row[1]), ahead: Number(row[2]) })),
  ];
  const toMachine = (host: number): number => host + (steps.findLast(({ from }) => from <= host)?.ahead ?? 0);
  /** The first moment at which the machine's clock had come so far. */
  const toHost = (time: number): number => {
    const step = steps.find(({ ahead }, index) => time - ahead < (steps[index + 1]?.from ?? Infinity)) ?? steps[0];
    return Math.max(step.from, time - step.ahead);
  };
  return { toMachine, toHost, now: toMachine(Date.now()) };
}
