// How AIX 7.2 TL5 differs from 7.1. The row format is described in ../catalogue.ts.

export const vmo = `
ame_cpus_per_pool|B|8|1|1536|processors||n/a
ame_maxfree_mem|D|24M|320K|2G|bytes|ame_minfree_mem|n/a
ame_min_ucpool_size|D|10|5|95|% memory||n/a
ame_minfree_mem|D|8M|64K|2047M|bytes|ame_maxfree_mem|n/a
ame_mpsize_support|B|0|0|1|numeric|ame_hw_accel|n/a
aslr|D|0|0|2|numeric
aslr32|D|1|||string
aslr64|D|1|||string
esid_allocator|D|1|0|1|numeric
npsassert|D|0|0|1|numeric
npsscrubmax|D|@npsrpgmax|1|@lastblock|4KB pages|npsscrubmin
npsscrubmin|D|@npsrpgmin|1|@lastblock|4KB pages|npsscrubmax
pgz_lpgrow|D|3|1|3|numeric
pgz_mode|D|3|1|3|numeric
scrubclean|D|0|0|1|boolean
useTrustedSLAs|D|0|||numeric
vm_cpu_thresh|D|0|0|60|seconds
`;

export const vmoRestricted = `
ame_hw_accel|B|1|0|1|boolean|ame_mpsize_support|n/a
aslr32r|D|0|0|333|numeric
aslr64r|D|0|0|33333|numeric
aslr_r|D|0|0|3|numeric
cpu_scale_memp|B|8|8|64|numeric
force_relalias_lite|D|0|0|1|boolean
lrubucket|D|128K|64K|512K|4KB pages
nptasegs|B|0|0|320|numeric
p_block_support|B|3|0|3|numeric
page_steal_method|B|1|1|1|boolean|numperm_global
pgz_lgboot|B|3|1|3|numeric
pgz_num_workers|D|2|1|1K|numeric
ptabcktsz|B|0|0|320|numeric||1
ptalockcntrl|B|1|0|1|numeric
relalias_lockmode|B|1|0|2|numeric
relalias_nlocks|B|0|0|2G|numeric||64
relalias_percentage|D|0|0|32K-1|numeric
strict_maxclient|d|1|||boolean|strict_maxperm
strict_maxperm|d|0|||boolean|strict_maxclient
v_block_support|B|3|0|3|numeric
vm_mmap_areload|D|-1|-1|1|numeric||1
vmm_stripe_size|B|-1|-1|256M|bytes||16M
vtiol_avg_ms|D|200|1|1000|numeric
vtiol_minreq|D|25|1|1000|numeric
vtiol_minth_active|D|1|1|1K|numeric
vtiol_mode|B|1|0|2|boolean
vtiol_pgin_mode|D|2|0|4|numeric
vtiol_pgout_mode|D|2|0|4|numeric
vtiol_q_cpu_pct|B|2500|0|10000|numeric
vtiol_thread_cpu_pct|B|5000|0|10000|numeric
vtiolr_mode|B|1|0|2|numeric
vtiolr_pgin_mode|D|2|0|2|numeric
vtiolr_pgout_mode|D|2|0|2|numeric
vtiolr_ratio|B|3|1|1K|numeric
vtiolr_rd_size|D|8K|0|16E-1|bytes
vtiolr_scan|D|200000|1000|1000000|microsecs
vtiolr_thrsh|D|500000|1000|1000000|microsecs
vtiolr_wr_size|D|8K|0|16E-1|bytes
`;

export const ioo = `
dk_lbp_buf_size|D|0|0|0|int||n/a
dk_lbp_enabled|D|0|0|0|boolean||n/a
dk_lbp_num_bufs|D|0|0|0|int||n/a
j2_syncByVFS|D|0|0|86400|seconds
j2_syncConcurrency|D|4|1|128|numeric
j2_syncDelayReport|D|600|10|64K|seconds
pcibus_eeh_perm_timeout|D|0|0|0|seconds||n/a
spec_accessupdate|D|2|0|2|numeric
`;

export const iooRestricted = `
j2_maxPageLocks|D|64|8|16K|numeric
j2_syncMappedLimit|D|0|0|1M|megabytes
pcibus_max_dma_window|B|0|0|0|gigabytes||n/a
`;

export const schedo = `
proc_disk_stats|D|0|0|1|boolean
`;

export const schedoRestricted = `
flex_latency|D|0|0|1|boolean
hrt_in_selpol|D|0|0|1|boolean
weak_xrset|B|0|0|1|boolean
`;
