// AIX 7.1 TL3, as `-F -L` lists it. The row format is described in ../catalogue.ts.

export const vmo = `
ame_cpus_per_pool|B|8|1|1K|processors||n/a
ame_maxfree_mem|D|24M|320K|16G|bytes|ame_minfree_mem|n/a
ame_min_ucpool_size|D|0|5|95|% memory||n/a
ame_minfree_mem|D|8M|64K|16383M|bytes|ame_maxfree_mem|n/a
ams_loan_policy|D|1|0|2|numeric||n/a
enhanced_affinity_affin_time|D|1|0|100|numeric
enhanced_affinity_vmpool_limit|D|10|-1|100|numeric
esid_allocator|D|1|0|1|boolean
force_relalias_lite|D|0|0|1|boolean
kernel_heap_psize|B|0|0|16M|bytes||64K
lgpg_regions|D|0|0|8E-1||lgpg_size
lgpg_size|D|0|0|16M|bytes|lgpg_regions
low_ps_handling|D|1|1|2
maxfree|D|1088|16|@freelimit|4KB pages|minfree memory_frames
maxperm|S|@maxperm
maxpin|S|@maxpin
maxpin%|D|90|1|100|% memory|pinnable_frames memory_frames
memory_frames|S|@memory_frames|||4KB pages
memplace_data|D|0|0|2||memory_affinity
memplace_mapped_file|D|0|0|2||memory_affinity
memplace_shm_anonymous|D|0|0|2||memory_affinity
memplace_shm_named|D|0|0|2||memory_affinity
memplace_stack|D|0|0|2||memory_affinity
memplace_text|D|0|0|2||memory_affinity
memplace_unmapped_file|D|0|0|2||memory_affinity
minfree|D|960|8|@freelimit|4KB pages|maxfree memory_frames
minperm|S|@minperm
minperm%|D|3|1|100|% memory|maxperm% maxclient%
msem_nlocks|B|0|0|1M|numeric
nokilluid|D|0|0|4G-1|uid
npskill|D|@npskill|1|@lastblock|4KB pages
npswarn|D|@npswarn|1|@lastblock|4KB pages
num_locks_per_semid|B|1|1|64|numeric
numpsblks|S|@numpsblks|||4KB blocks
pinnable_frames|S|@pinnable_frames|||4KB pages
relalias_percentage|D|0|0|32K-1
scrub|D|0|0|1|boolean
thrpgio_inval|D|1K|0|64K|numeric
thrpgio_npages|D|1K|0|64K|numeric
v_pinshm|D|0|0|1|boolean
vm_mmap_bmap|D|1|0|2|numeric
vmm_default_pspa|D|0|-1|100|numeric
vmm_klock_mode|B|-1|-1|3|numeric||2
wlm_memlimit_nonpg|D|1|0|1|boolean
`;

export const vmoRestricted = `
ame_hw_accel|B|1|0|1|boolean||n/a
ame_sys_memview|B|0|0|1|boolean||n/a
batch_tlb|B|1|0|1|boolean
cpu_scale_memp|B|8|4|64
data_stagger_interval|D|161|0|4K-1|4KB pages|lgpg_regions
defps|D|1|0|1|boolean
enhanced_affinity_attach_limit|D|100|0|100|numeric
enhanced_affinity_balance|D|100|0|1000|numeric
enhanced_affinity_private|D|40|0|100|numeric
enhanced_memory_affinity|B|1|0|1|boolean
forkexit_max|D|0|0|127|numeric
framesets|B|2|1|10
htabscale|B|-1|-4|0|||n/a
kernel_psize|B|0|0|16M|bytes||64K
large_page_heap_size|B|0|0|8E-1|bytes|lgpg_regions
lru_poll_interval|D|10|0|60000|milliseconds
lrubucket|D|128K|64K|4M|4KB pages
maxclient%|D|90|1|100|% memory|maxperm% minperm%
maxperm%|D|90|1|100|% memory|minperm% maxclient%
mbuf_heap_psize|B|0|0|16M|bytes||64K
memory_affinity|B|1|0|1|boolean
multiple_semid_lists|B|0|0|1|boolean
munmap_npages|D|16K|1|64K|numeric
npsrpgmax|D|@npsrpgmax|1|@lastblock|4KB pages|npsrpgmin
npsrpgmin|D|@npsrpgmin|1|@lastblock|4KB pages|npsrpgmax
npsscrubmax|D|@npsrpgmax|1|@lastblock|4KB pages|npsscrubmin
npsscrubmin|D|@npsrpgmin|1|@lastblock|4KB pages|npsscrubmax
num_sem_undo_lists|B|0|0|128|numeric
num_sems_per_lock|B|1|1|64|numeric
num_spec_dataseg|B|0|0|8E-1
numperm_global|D|1|0|1|boolean|page_steal_method
p_block_support|B|0|0|3|numeric
page_steal_method|B|1|0|1|boolean|numperm_global
psm_timeout_interval|D|20000|0|60000|milliseconds
relalias_lockmode|B|2|0|2|numeric
relalias_nlocks|B|0|0|2G|numeric||512
rpgclean|D|0|0|1|boolean
rpgcontrol|D|2|0|3
scrubclean|D|0|0|1|boolean
shm_1tb_shared|D|12|0|4K|256MB segments
shm_1tb_unsh_enable|B|0|0|1|boolean
shm_1tb_unshared|D|256|0|4K|256MB segments
slb_class_hint|D|1|0|1|boolean
soft_min_lgpgs_vmpool|D|0|0|90|%|lgpg_regions
spec_dataseg_int|B|512|0|8E-1
strict_maxclient|D|1|0|1|boolean|strict_maxperm
strict_maxperm|D|0|0|1|boolean|strict_maxclient
sync_npages|D|4K|0|64K|numeric
v_block_support|B|0|0|3|numeric
vm_16m_lruopts|D|0|0|2|numeric
vm_mmap_areload|D|-1|-1|1|numeric||0
vm_modlist_threshold|D|-1|-2|2G-1
vm_pvlist_dohard|B|0|0|1|boolean
vm_pvlist_szpcnt|B|0|0|100|numeric
vmm_fork_policy|D|1|0|1|boolean
vmm_mpsize_support|B|-1|-1|3|numeric||3
vmm_vmap_policy|D|0|0|1|boolean
wlm_rmem_filter|B|0|0|2|numeric
`;

export const ioo = `
aio_active|S|0|||boolean
aio_maxreqs|D|128K|4K|1M|numeric
aio_maxservers|D|30|1|20000|numeric|aio_minservers
aio_minservers|D|3|0|20000|numeric|aio_maxservers
aio_server_inactivity|D|300|1|86400|seconds
j2_atimeUpdateSymlink|D|0|0|1|boolean
j2_dynamicBufferPreallocation|D|16|0|256|16K slabs
j2_inodeCacheSize|D|200|1|1000
j2_maxPageReadAhead|D|128|0|64K|4KB pages
j2_maxRandomWrite|D|0|0|64K|4KB pages
j2_metadataCacheSize|D|200|1|1000
j2_minPageReadAhead|D|2|0|64K|4KB pages
j2_nPagesPerWriteBehindCluster|D|32|0|64K
j2_nRandomCluster|D|0|0|64K|16KB clusters
j2_recoveryMode|D|1|0|1|boolean
j2_syncPageCount|D|0|0|64K|4KB pages
j2_syncPageLimit|D|16|1|64K|iterations
lvm_bufcnt|D|9|1|64|128KB/buffer
maxpgahead|D|8|0|4K|4KB pages|minpgahead
maxrandwrt|D|0|0|2G-1|4KB pages
numclust|D|1|0|2G-1|16KB/cluster
numfsbufs|M|196|1|2G-1
pd_npages|D|4K|1|512K|4KB pages
posix_aio_active|S|0|||boolean
posix_aio_maxreqs|D|128K|4K|1M|numeric
posix_aio_maxservers|D|30|1|20000|numeric|aio_minservers
posix_aio_minservers|D|3|0|20000|numeric|aio_maxservers
posix_aio_server_inactivity|D|300|1|86400|seconds
spec_accessupdate|D|0|0|2|numeric
`;

export const iooRestricted = `
aio_fastpath|D|1|0|1|boolean
aio_fsfastpath|D|1|0|1|boolean
aio_kprocprio|D|39|0|254|numeric
aio_multitidsusp|D|1|0|1|boolean
aio_sample_rate|D|5|1|86400|seconds
aio_samples_per_cycle|D|6|1|128K|numeric
iodone_distr_all_bufs|D|0|0|1|boolean
iodone_distr_disable|B|0|0|1|boolean
iodone_distr_sib_check|B|1|0|1|boolean
iodone_distr_trace_iodone|D|0|0|1|boolean
j2_maxUsableMaxTransfer|M|512|1|4K|pages
j2_nBufferPerPagerDevice|M|512|512|256K
j2_nonFatalCrashesSystem|D|0|0|1|boolean
j2_syncModifiedMapped|D|1|0|1|boolean
j2_syncdLogSyncInterval|D|1|0|4K|iterations
j2_unmarkComp|D|0|0|1|boolean
jfs_clread_enabled|D|0|0|1|boolean
jfs_use_read_lock|D|1|0|1|boolean
memory_frames|S|@memory_frames|||4KB pages
minpgahead|D|2|0|4K|4KB pages|maxpgahead
pcibus_dma_memory_protect|D|0|0|0|boolean||n/a
pgahd_scale_thresh|D|0|0|@freelimit|4KB pages
posix_aio_fastpath|D|1|0|1|boolean
posix_aio_fsfastpath|D|1|0|1|boolean
posix_aio_kprocprio|D|39|0|254|numeric
posix_aio_sample_rate|D|5|1|86400|seconds
posix_aio_samples_per_cycle|D|6|1|128K|numeric
pv_min_pbuf|D|512|512|2G-1
sync_release_ilock|D|0|0|1|boolean
`;

export const schedo = `
affinity_lim|D|7|0|100|dispatches
big_tick_size|D|1|1|100|10 ms
ded_cpu_donate_thresh|D|80|0|100|% busy
fixed_pri_global|D|0|0|1|boolean
force_grq|D|0|0|1|boolean
maxspin|D|16K|1|4G-1|spins
pacefork|D|10|10|2G-1|clock ticks
proc_disk_stats|D|1|0|1|boolean
sched_D|D|16|0|32
sched_R|D|16|0|32
tb_balance_S0|D|2|0|2|ticks
tb_balance_S1|D|2|0|2|ticks
tb_threshold|D|100|10|1000|ticks
timeslice|D|1|0|2G-1|clock ticks
vpm_fold_policy|D|1|0|15
vpm_throughput_core_threshold|D|1|0|1K|cores
vpm_throughput_mode|D|0|0|8|level
vpm_xvcpus|D|0|-1|1K|processors
`;

export const schedoRestricted = `
%usDelta|D|100|0|100
allowMCMmigrate|D|0|0|1|boolean
allow_tm|B|1|0|1|boolean
allow_vmx|B|1|0|1|boolean
clk_transition|D|12|6|10000
enable_fload|D|0|0|1|boolean
fast_locks|d|0|||boolean
hotlocks_enable|D|0|0|1|boolean
idle_migration_barrier|D|4|0|100|sixteenth
intr_stealing|D|0|0|1|boolean
jitter_control|D|0|0|1|boolean
krlock_confer2self|D|1|0|1|boolean
krlock_conferb4alloc|D|1|0|1|boolean
krlock_enable|D|1|0|15|boolean
krlock_spinb4alloc|D|1|1|2G-1
krlock_spinb4confer|D|1K|0|2G-1
lock_interrupt_mask|D|1|0|1|boolean
n_idle_loop_vlopri|D|100|0|1000000
poll_intercept_max_fd|D|1500|0|4G-1|numeric
poll_intercept_min_fd|D|10|0|4G-1|numeric
poll_select_intercept|B|0|0|1|boolean
quaternary_barrier_load|D|256|0|2G-1
rset_loadbal_enable|D|0|0|3
rset_loadbal_srad_interval|D|1|1|100
rset_loadbal_system_delay|D|5|1|50
rset_loadbal_system_interval|D|10|1|500
search_globalrq_mload|D|256|0|2G-1
search_smtrunq_mload|D|256|0|2G-1
select_intercept_max_fd|D|1500|0|4G-1|numeric
select_intercept_min_fd|D|10|0|4G-1|numeric
setnewrq_sidle_mload|D|384|0|2G-1
shed_primrunq_mload|D|64|0|2G-1
sidle_S1runq_mload|D|64|0|2G-1||sidle_S2runq_mload
sidle_S2runq_mload|D|134|0|2G-1||sidle_S1runq_mload sidle_S3runq_mload
sidle_S3runq_mload|D|134|0|2G-1||sidle_S2runq_mload sidle_S4runq_mload
sidle_S4runq_mload|D|2G-1|0|2G-1||sidle_S3runq_mload
slock_spinb4confer|D|1K|0|2G-1
smt_option_flags|D|0|0|1|numeric
smt_quaternary_snooze_delay|D|0|-1|100000000|microsecs
smt_secondary_snooze_delay|D|0|-1|100000000|microsecs
smt_snooze_delay|D|0|-1|100000000|microsecs
smt_tertiary_snooze_delay|D|0|-1|100000000|microsecs
smtrunq_load_diff|D|2|1|2G-1
tertiary_barrier_load|D|128|0|2G-1
tick_sync|D|0|0|1|boolean
v_exempt_secs|D|2|0|2G-1|seconds
v_min_process|D|2|0|2G-1|processes
v_repage_hi|D|0|0|2G-1
v_repage_proc|D|4|0|2G-1
v_sec_wait|D|1|0|2G-1|seconds
vpm_enable_timer_migration|D|1|0|1|boolean
vpm_fold_threshold|D|49|1|100|percent
vpm_min_sleep|D|500|20|999|milliseconds
waitlock_policy|D|4|0|4
`;
