title: The SGA is locked in memory, and is paged out
difficulty: hard
ticket: >
  The database (db) crawls whenever the month-end batch runs. Its SGA of {sga} MB cannot be paging: we set v_pinshm and
  told it to lock its memory. You may restart it once. The batch must run, but it has all week.
vary: { sga: [620, 660], batch: [760, 800] }
machine:
  level: "7.2"
  memory: 2560M
  pagingSpace: 3G
  tunables:
    v_pinshm: 1
    maxfree: 1216
    j2_maxPageReadAhead: 256
    maxpgahead: 16
    lru_file_repage: 1
    minperm%: 2
    maxperm%: 95
    maxclient%: 95
  applications:
    oltp:
      daemon: true
      options: { size: required }
      processes:
        - program: oracle
          command: ora_pmon_{name}
          run: heap share=sga size={size} shm=yes warm=yes touch=600 threads=8 request=40 cpu=40
  workloads:
    - heap name=agent size=2M touch=0 request=none
setup: |
  su - oracle -c 'sim start oltp name=db size={sga}M'
  sim start heap name=batch size={batch}M touch=10000 threads=8 request=none
  sleep 40
budget: { noRestart: [agent], changes: 3, par: 2 }
cause: [pinned-high, overcommitted]
hints:
  - ipcs -mS gives the SGA's segments. How many of their pages does svmon -S show as pinned?
  - v_pinshm only allows it. Who else must be allowed? See lsuser -a capabilities oracle.
  - A user needs CAP_BYPASS_RAC_VMM and CAP_PROPAGATE, and gets them at the next login.
solution:
  commands: |
    chuser capabilities=CAP_BYPASS_RAC_VMM,CAP_PROPAGATE oracle
    su - oracle -c 'sim restart db'
  why: >
    oracle lacked the capabilities to pin memory, and AIX then ignores the request and says nothing. Pinning makes no
    memory: the machine is still too small for both, but now the batch does the paging.
cures:
  - chuser capabilities=CAP_BYPASS_RAC_VMM,CAP_PROPAGATE oracle; sim restart db
  - chuser capabilities=CAP_BYPASS_RAC_VMM,CAP_PROPAGATE oracle; vmo -p -o maxpin%=92; su - oracle -c 'sim restart db'
wrong:
  commands: chuser capabilities=CAP_BYPASS_RAC_VMM,CAP_PROPAGATE oracle
  why: Shared memory is pinned when it is made, so the running database stays as it was.
check:
  settle: 30
  seconds: 20
  goals: [{ figure: mean, of: db, atMost: 10 }]
  tolerates: [batch]
  mustRun: { db: 80, batch: 2 }
