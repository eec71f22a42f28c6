title: Paging, with half the memory free
difficulty: hard
ticket: >
  The billing run grew this quarter, and now it pages heavily. But vmstat shows hundreds of megabytes free, and
  nobody has touched minperm% or maxperm%. How can that be? Billing has to finish, so leave it running.
vary: { billing: [950, 1050] }
machine:
  level: "7.2"
  memory: 4G
  pagingSpace: 2G
  tunables:
    minpgahead: 4
    maxpgahead: 16
    lgpg_size: 16777216
    lgpg_regions: 2
    j2_maxPageReadAhead: 64
    maxperm%: 95
    maxclient%: 95
    lru_file_repage: 1
    minperm%: 2
    minfree: 1024
    maxfree: 1280
  classes: [{ name: batch, limit: 20 }]
  workloads:
    - heap name=billing size={billing}M touch=6000 threads=8 class=batch
    - heap name=agent size=4M touch=10 request=none
setup: wlmcntrl; sleep 60
budget: { changes: 1, par: 1 }
hints:
  - lrud has more reasons to run than a short free list.
  - Try wlmcntrl -q, wlmstat and lsclass -f.
cause: [paging-with-free-memory]
solution:
  commands: chclass -m hardmax=60 batch; wlmcntrl -u
  why: Billing is in a WLM class with a hard limit of 20%. At its limit a class pages against itself, whatever is free.
cures:
  - wlmcntrl -o
  - chclass -m hardmax=100 batch; wlmcntrl -u
  - chclass -m hardmax=40 batch; wlmcntrl -u
wrong:
  commands: chclass -m hardmax=60 batch
  why: That changes the stored definition. The running WLM does not see it until wlmcntrl -u.
check:
  settle: 120
  settleBefore: 10
  seconds: 30
  goals: [{ figure: p95, of: billing, atMost: 60 }, { figure: po, atMost: 5 }]
  mustRun: { billing: 80 }
