// How AIX 6.1 TL7 differs from 7.1. The row format is described in ../catalogue.ts.

export const vmo = `
esid_allocator|D|0|0|1|boolean
maxpin%|D|80|1|100|% memory|pinnable_frames memory_frames
memplace_data|D|0|0|2
memplace_mapped_file|D|0|0|2
memplace_shm_anonymous|D|0|0|2
memplace_shm_named|D|0|0|2
memplace_stack|D|0|0|2
memplace_text|D|0|0|2
memplace_unmapped_file|D|0|0|2
minperm%|D|3|1|100|% memory
vmm_klock_mode|B|1|0|3|numeric
-msem_nlocks
-thrpgio_inval
-thrpgio_npages
-vm_mmap_bmap
`;

export const ioo = `
aio_maxreqs|D|64K|4K|1M|numeric
j2_inodeCacheSize|D|400|1|1000
j2_metadataCacheSize|D|400|1|1000
maxpgahead|D|8|0|4K|4KB pages
pd_npages|D|64K|1|512K|4KB pages
posix_aio_maxreqs|D|64K|4K|1M|numeric
-j2_recoveryMode
-spec_accessupdate
`;

export const schedo = `
vpm_xvcpus|D|0|-1|2G-1|processors
-vpm_throughput_core_threshold
-vpm_throughput_mode
`;
