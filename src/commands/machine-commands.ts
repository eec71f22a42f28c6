// AIX's commands and the simulator's, under the headings that `help` shows.
import type { Command } from './command.ts';
import { errpt } from './reports/errpt.ts';
import { iostat } from './reports/iostat.ts';
import { ipcs } from './reports/ipcs.ts';
import { lparstat } from './reports/lparstat.ts';
import { nmon } from './reports/nmon.ts';
import { ps } from './reports/ps.ts';
import { vmstat } from './reports/vmstat.ts';
import { profile } from './sim/profile.ts';
import { sim } from './sim/sim.ts';
import { cp, dd } from './storage/dd.ts';
import { df, mount, sync, umount } from './storage/mount.ts';
import { chps, lsps, mkps, rmps, swapoff, swapon } from './storage/paging-spaces.ts';
import { svmon } from './svmon/svmon.ts';
import { bootinfo, lsattr, prtconf } from './system/hardware.ts';
import { hostname, id, lslpp, oslevel, pagesize, uname, whoami } from './system/identity.ts';
import { bosboot, reboot, shutdown } from './system/restart.ts';
import { rmss } from './system/rmss.ts';
import { date, uptime } from './system/time.ts';
import { chclass, lsclass, mkclass, wlmcntrl, wlmstat } from './system/wlm.ts';
import { tunchange, tuncheck, tundefault, tunrestore, tunsave } from './tuning/tunables-files.ts';
import { ioo, schedo, vmo } from './tuning/vmo.ts';

export const MACHINE_COMMANDS: Record<string, Command[]> = {
  Simulator: [sim, profile],
  Tuning: [vmo, ioo, schedo, tunsave, tunrestore, tuncheck, tunchange, tundefault, rmss],
  Watching: [vmstat, svmon, ps, ipcs, iostat, lparstat, errpt, nmon, uptime],
  'Paging space': [lsps, mkps, chps, rmps, swapon, swapoff],
  'File cache': [df, mount, umount, dd, cp, sync],
  WLM: [mkclass, chclass, lsclass, wlmcntrl, wlmstat],
  System: [
    bosboot,
    reboot,
    shutdown,
    oslevel,
    uname,
    lslpp,
    lsattr,
    prtconf,
    bootinfo,
    pagesize,
    hostname,
    whoami,
    id,
    date,
  ],
};
