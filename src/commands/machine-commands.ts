// AIX's commands and the simulator's, under the headings that `help` shows.

import type { Command } from './command.ts';
import { errpt } from './reports/errpt.ts';
import { ipcrm, ipcs } from './reports/ipcs.ts';
import { lparstat } from './reports/lparstat.ts';
import { ps } from './reports/ps.ts';
import { amepat, iostat, mpstat, netstat, nmon, procmap, sar, topas } from './reports/report-commands.ts';
import { vmstat } from './reports/vmstat.ts';
import { profile } from './sim/profile.ts';
import { sim } from './sim/sim.ts';
import { cp, dd } from './storage/dd.ts';
import { mount, sync, umount } from './storage/mount.ts';
import { chps, lsps, mkps, rmps, swapoff, swapon } from './storage/paging-spaces.ts';
import { df, fuser, swap, VOLUME_COMMANDS } from './storage/storage-commands.ts';
import { svmon } from './svmon/svmon.ts';
import { HARDWARE_COMMANDS, slibclean, who } from './system/hardware-commands.ts';
import { hostname, lslpp, oslevel, pagesize, uname, whoami } from './system/identity.ts';
import { bosboot, reboot, shutdown } from './system/restart.ts';
import { rmss } from './system/rmss.ts';
import { date, uptime } from './system/time.ts';
import { id, USER_COMMANDS } from './system/user-commands.ts';
import { chclass, lsclass, mkclass, wlmcntrl, wlmstat } from './system/wlm.ts';
import { tunchange, tuncheck, tundefault, tunrestore, tunsave } from './tuning/tunables-files.ts';
import { INERT_COMMANDS, ioo, schedo, vmo } from './tuning/vmo.ts';
import { schedtune, vmtune } from './tuning/vmtune.ts';

export const MACHINE_COMMANDS: Record<string, Command[]> = {
  Simulator: [sim, profile],
  Tuning: [
    vmo,
    ioo,
    schedo,
    ...INERT_COMMANDS,
    tunsave,
    tunrestore,
    tuncheck,
    tunchange,
    tundefault,
    rmss,
    vmtune,
    schedtune,
  ],
  Watching: [
    vmstat,
    svmon,
    ps,
    amepat,
    procmap,
    ipcs,
    ipcrm,
    topas,
    nmon,
    iostat,
    sar,
    mpstat,
    netstat,
    lparstat,
    errpt,
    uptime,
  ],
  'Paging space': [lsps, mkps, chps, rmps, swapon, swapoff, swap],
  'File cache': [df, mount, umount, fuser, dd, cp, sync, slibclean],
  Volumes: VOLUME_COMMANDS,
  WLM: [mkclass, chclass, lsclass, wlmcntrl, wlmstat],
  Hardware: [...HARDWARE_COMMANDS, pagesize],
  Programs: USER_COMMANDS,
  System: [bosboot, reboot, shutdown, oslevel, uname, lslpp, hostname, who, whoami, id, date],
};
