// What a full system logs as it stops and starts. These entries are the partition's, so only errpt sees them.
import type { ErrorLogEntry, Machine } from '../machine/state.ts';
import { tuningOf } from '../machine/tuning.ts';
import { catalogue } from '../tunables/catalogue.ts';
import { defaultOf, settingOf } from '../tunables/values.ts';

export interface BootEntry {
  time: number;
  label: 'ERRLOG_OFF' | 'ERRLOG_ON' | 'REBOOT_ID' | 'RMCD_INFO_0_ST' | 'TUNE_RESTRICTED';
}

export type LogEntry = ErrorLogEntry | BootEntry;

function hasRestrictedChange(m: Machine): boolean {
  const tuning = tuningOf(m);
  return catalogue(tuning.level).some(
    (one) =>
      one.visibility === 'restricted' && one.name in m.settings && settingOf(tuning, one) !== defaultOf(tuning, one),
  );
}

/** A machine that halted was not shut down, and its log says only that it started. */
export function bootEntries(m: Machine, wasShutDown: boolean): BootEntry[] {
  const labels: BootEntry['label'][] = wasShutDown ? ['ERRLOG_OFF', 'ERRLOG_ON', 'REBOOT_ID'] : ['ERRLOG_ON'];
  if (hasRestrictedChange(m)) labels.push('TUNE_RESTRICTED');
  labels.push('RMCD_INFO_0_ST');
  return m.system ? labels.map((label) => ({ label, time: m.upSince })) : [];
}
