import { spawnSync } from 'node:child_process';

/** The path of the first of these programs that the host has. */
export const hostProgram = (...names: string[]): string | undefined =>
  names.map((name) => spawnSync('sh', ['-c', `command -v ${name}`], { encoding: 'utf8' }).stdout?.trim()).find(Boolean);
