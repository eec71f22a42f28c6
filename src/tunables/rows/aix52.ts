// How AIX 5.2 differs from 5.3; which tunables it lacks is assumed. The row format is described in ../catalogue.ts.

export const vmo = `
maxfree|D|@maxfree52|16|@freelimit|4KB pages|minfree memory_frames
minfree|D|@minfree52|8|@freelimit|4KB pages|maxfree memory_frames
-low_ps_handling
-memplace_data
-memplace_mapped_file
-memplace_shm_anonymous
-memplace_shm_named
-memplace_stack
-memplace_text
-memplace_unmapped_file
-npsrpgmax
-npsrpgmin
-npsscrubmax
-npsscrubmin
-page_steal_method
-rpgclean
-rpgcontrol
-scrub
-scrubclean
-vm_modlist_threshold
`;

export const schedo = `
-smt_snooze_delay
-vpm_xvcpus
`;
