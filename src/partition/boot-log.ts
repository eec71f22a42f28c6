// What a full system logs as it stops and starts. These entries are the partition's, so only errpt sees them.
import type { ErrorLogEntry, Machine } from '../machine/state.ts';

export interface BootEntry {
  time: number;
  label: 'ERRLOG_OFF' | 'ERRLOG_ON' | 'REBOOT_ID' | 'RMCD_INFO_0_ST';
}

export type LogEntry = ErrorLogEntry | BootEntry;

/** A machine that halted was not shut down, and its log says only that it started. */
export function bootEntries(m: Machine, wasShutDown: boolean): BootEntry[] {
  const labels: BootEntry['label'][] = wasShutDown ? ['ERRLOG_OFF', 'ERRLOG_ON', 'REBOOT_ID'] : ['ERRLOG_ON'];
  labels.push('RMCD_INFO_0_ST');
  return m.system ? labels.map((label) => ({ label, time: m.upSince })) : [];
}
