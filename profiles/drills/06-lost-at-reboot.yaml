title: It was fixed, and now it is back
difficulty: medium
ticket: >
  Your colleague cured the paging on this box in March, and it was fine until Sunday's maintenance. Now the ledger is
  as slow as ever while the archive job runs. Both must run, and please make it stay fixed: we reboot every month.
vary: { ledger: [430, 480], archive: [580, 660] }
machine:
  memory: 1G
  pagingSpace: 2G
  tunables:
    j2_maxRandomWrite: 32
    minpgahead: 8
    maxpgahead: 128
    j2_maxPageReadAhead: 64
    minfree: 1024
    maxfree: 1280
    j2_minPageReadAhead: 4
  workloads:
    - database name=ledger size={ledger}M users=6 touch=800
    - reader name=archive size={archive}M rate=40M
    - writer name=journal size=40M rate=2M pattern=random request=none
    - database name=testdb size=16M users=1 touch=20 request=none
    - heap name=agent size=4M touch=10 request=none
setup: |
  vmo -o lru_file_repage=0
  tunsave -F march -d 'after the paging fix'
  reboot
  sleep 60
budget: { noRestart: [agent], reboots: 1, changes: 4, par: 1 }
hints:
  - What did Sunday's boot apply? Look in /etc/tunables.
  - Compare /etc/tunables/march with nextboot.
  - The check reboots its copy of the machine first.
cause: [cache-pages-out-computational]
solution:
  commands: tunrestore -f march; tunrestore -r -f march
  why: >
    The fix was made with vmo -o alone, which lasts until the next boot. Only nextboot is applied then. vmo -p -o
    lru_file_repage=0 does the same as these two commands.
cures:
  - vmo -p -o lru_file_repage=0
  - vmo -p -o lru_file_repage=0 -o minperm%=3 -o maxperm%=90 -o maxclient%=90
  - vmo -p -o minperm%=5 -o maxperm%=20 -o maxclient%=20
  - vmo -p -y -o lru_file_repage=0 -o minperm%=5 -o maxperm%=80 -o maxclient%=80
wrong:
  commands: vmo -o lru_file_repage=0
  why: That is March's fix again, and the next boot loses it again.
check:
  reboot: true
  settle: 50
  seconds: 30
  tolerates: [cache-capped]
  goals: [{ figure: p95, of: ledger, atMost: 12 }, { figure: po, atMost: 5 }]
  mustRun: { ledger: 80, archive: 50 }
