// AIX 5.3. The row format is described in ../catalogue.ts.
// vmo's names and defaults are the guide's; ranges, and the ioo and schedo lists, are assumed from later levels.

export const vmo = `
cpu_scale_memp|B|8|1|64
data_stagger_interval|D|161|0|4K-1|4KB pages|lgpg_regions
defps|D|1|0|1|boolean
force_relalias_lite|D|0|0|1|boolean
framesets|B|2|1|10
htabscale|B|-1|-4|0
kernel_heap_psize|B|4K|4K|16M|bytes|lgpg_size
large_page_heap_size|B|0|0|8E-1|bytes|lgpg_size
lgpg_regions|D|0|0|8E-1||lgpg_size
lgpg_size|D|0|0|16M|bytes|lgpg_regions
low_ps_handling|D|1|1|2
lru_file_repage|D|1|0|1|boolean
lru_poll_interval|D|0|0|60000|milliseconds
lrubucket|D|128K|64K|4M|4KB pages
maxclient%|D|80|1|100|% memory|maxperm% minperm%
maxfree|D|1088|16|@freelimit|4KB pages|minfree memory_frames
maxperm|S|@maxperm
maxperm%|D|80|1|100|% memory|minperm% maxclient%
maxpin|S|@maxpin
maxpin%|D|80|1|99|% memory|pinnable_frames memory_frames
mbuf_heap_psize|B|4K|4K|16M|bytes
memory_affinity|B|1|0|1|boolean
memory_frames|S|@memory_frames|||4KB pages
memplace_data|D|2|1|2||memory_affinity
memplace_mapped_file|D|2|1|2||memory_affinity
memplace_shm_anonymous|D|2|1|2||memory_affinity
memplace_shm_named|D|2|1|2||memory_affinity
memplace_stack|D|2|1|2||memory_affinity
memplace_text|D|2|1|2||memory_affinity
memplace_unmapped_file|D|2|1|2||memory_affinity
mempools|B|@mempools|1|@cpus||cpu_scale_memp
minfree|D|960|8|@freelimit|4KB pages|maxfree memory_frames
minperm|S|@minperm
minperm%|D|20|1|100|% memory|maxperm% maxclient%
nokilluid|D|0|0|4G-1|uid
npskill|D|@npskill|1|@lastblock|4KB pages
npsrpgmax|D|@npsrpgmax|1|@lastblock|4KB pages|npsrpgmin
npsrpgmin|D|@npsrpgmin|1|@lastblock|4KB pages|npsrpgmax
npsscrubmax|D|@npsrpgmax|1|@lastblock|4KB pages|npsscrubmin
npsscrubmin|D|@npsrpgmin|1|@lastblock|4KB pages|npsscrubmax
npswarn|D|@npswarn|1|@lastblock|4KB pages
num_spec_dataseg|B|0|0|8E-1
numpsblks|S|@numpsblks|||4KB blocks
page_steal_method|B|0|0|1|boolean
pagecoloring|B|0|0|1|boolean||n/a
pinnable_frames|S|@pinnable_frames|||4KB pages
pta_balance_threshold|D|1|0|99|% pta segment||n/a
relalias_percentage|D|0|0|32K-1
rpgclean|D|0|0|1|boolean
rpgcontrol|D|2|0|3
scrub|D|0|0|1|boolean
scrubclean|D|0|0|1|boolean
soft_min_lgpgs_vmpool|D|0|0|90|%|lgpg_size
spec_dataseg_int|B|512|0|8E-1
strict_maxclient|D|1|0|1|boolean|strict_maxperm
strict_maxperm|D|0|0|1|boolean|strict_maxclient
v_pinshm|D|0|0|1|boolean
vm_modlist_threshold|D|-1|-2|2G-1
vmm_fork_policy|D|1|0|1|boolean
`;

export const ioo = `
j2_atimeUpdateSymlink|D|0|0|1|boolean
j2_dynamicBufferPreallocation|D|16|0|256|16K slabs
j2_inodeCacheSize|D|400|1|1000
j2_maxPageReadAhead|D|128|0|64K|4KB pages
j2_maxRandomWrite|D|0|0|64K|4KB pages
j2_maxUsableMaxTransfer|M|512|1|4K|pages
j2_metadataCacheSize|D|400|1|1000
j2_minPageReadAhead|D|2|0|64K|4KB pages
j2_nBufferPerPagerDevice|M|512|512|256K
j2_nPagesPerWriteBehindCluster|D|32|0|64K
j2_nRandomCluster|D|0|0|64K|16KB clusters
j2_nonFatalCrashesSystem|D|0|0|1|boolean
j2_syncModifiedMapped|D|1|0|1|boolean
jfs_clread_enabled|D|0|0|1|boolean
jfs_use_read_lock|D|1|0|1|boolean
lvm_bufcnt|D|9|1|64|128KB/buffer
maxpgahead|D|8|0|4K|4KB pages|minpgahead
maxrandwrt|D|0|0|2G-1|4KB pages
memory_frames|S|@memory_frames|||4KB pages
minpgahead|D|2|0|4K|4KB pages|maxpgahead
numclust|D|1|0|2G-1|16KB/cluster
numfsbufs|M|196|1|2G-1
pd_npages|D|64K|1|512K|4KB pages
pgahd_scale_thresh|D|0|0|@freelimit|4KB pages
pv_min_pbuf|D|512|512|2G-1
sync_release_ilock|D|0|0|1|boolean
`;

export const schedo = `
%usDelta|D|100|0|100
affinity_lim|D|7|0|100|dispatches
big_tick_size|D|1|1|100|10 ms
fixed_pri_global|D|0|0|1|boolean
force_grq|D|0|0|1|boolean
idle_migration_barrier|D|4|0|100|sixteenth
maxspin|D|16K|1|4G-1|spins
pacefork|D|10|10|2G-1|clock ticks
sched_D|D|16|0|32
sched_R|D|16|0|32
smt_snooze_delay|D|0|-1|100000000|microsecs
timeslice|D|1|0|2G-1|clock ticks
v_exempt_secs|D|2|0|2G-1|seconds
v_min_process|D|2|0|2G-1|processes
v_repage_hi|D|0|0|2G-1
v_repage_proc|D|4|0|2G-1
v_sec_wait|D|1|0|2G-1|seconds
vpm_xvcpus|D|0|-1|2G-1|processors
`;
