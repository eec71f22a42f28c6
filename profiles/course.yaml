# The course: each example, and then the drills that need it. A name that has no file is passed over.
- chapter: First steps
  path:
    - { example: free-list }
    - { example: first-cure, drills: [backup-pages-out-db] }
    - { example: usage, drills: [nothing-wrong, not-the-memory] }
    - { example: vmo-listing, drills: [lost-at-reboot] }
- chapter: The free list
  path:
    - { example: minfree, drills: [free-list-runs-dry, slow-jfs-reads, readahead-gap] }
    - { example: mempools, drills: [oversized-minfree] }
    - { example: lrubucket }
    - { example: list-based-lru, drills: [forgot-bosboot] }
- chapter: Programs and the file cache
  path:
    - { example: maxperm, drills: [legacy-tuning] }
    - { example: strict-maxperm }
    - { example: maxclient, drills: [cache-capped, paging-with-free-memory, database-or-backup] }
- chapter: Who has the memory
  path:
    - { example: svmon-reports, drills: [oversized-sga] }
    - { example: one-segment }
    - { example: leak, drills: [leak] }
    - { example: rmss, drills: [needs-memory] }
    - { example: rmss-range }
    - { example: kernel-caches, drills: [inode-caches] }
- chapter: Paging space
  path:
    - { example: deferred-allocation }
    - { example: early-allocation }
    - { example: garbage-collection }
    - { example: npskill }
    - { example: fork-retries, drills: [fork-storm] }
    - { example: load-control, drills: [buffers-blocked, jvm-overnight] }
- chapter: A program's limits
  path:
    - { example: address-space, drills: [dies-with-memory-free, limit-not-picked-up] }
    - { example: shared-regions, drills: [shared-memory-left] }
- chapter: The partition
  path:
    - { example: pinned, drills: [too-much-pinned, not-pinned-after-all] }
    - { example: removal, drills: [removal-fails] }
    - { example: expansion, drills: [factor-too-high] }
    - { example: affinity, drills: [starved-pool] }
- chapter: Page sizes
  path:
    - { example: large-pages, drills: [unused-large-pages] }
    - { example: page-sizes }
    - { example: ldr-page-sizes, drills: [stranded-64k] }
