title: The limit was raised, and it still fails
difficulty: medium
ticket: >
  The backup agent (agent) needs {size} MB, and hung with "out of process memory". We made the user app's data limit
  unlimited, as support said, and lsuser agrees, but it is no better. It has to run, and so do the database (db) and
  the export.
vary: { size: [180, 240] }
machine:
  level: "7.2"
  memory: 3G
  diskSpeed: 0.25
  tunables:
    maxpgahead: 64
    minpgahead: 4
    maxfree: 1472
    j2_maxPageReadAhead: 512
    lru_file_repage: 1
    minperm%: 2
    maxperm%: 95
    maxclient%: 95
    lgpg_size: 16777216
    lgpg_regions: 2
    j2_minPageReadAhead: 4
  workloads: ["database name=db size=200M users=2", "reader name=export size=4G rate=22M fs=jfs"]
setup: |
  su - app -c 'sim start heap name=agent bits=64 size={size}M grow=50M touch=1000 enomem=stay'
  sleep 10
  chuser data=-1 app
  sleep 10
budget: { changes: 3, par: 1 }
cause: [data-limit]
hints:
  - At what size has agent stopped? See ps gv, and compare it with the default stanza of /etc/security/limits.
  - When does a process get its limits? su - app -c 'ulimit -d' shows those of a new login.
solution:
  commands: su - app -c 'sim restart agent'
  why: >
    A process keeps the limits of the login that started it, and this one began when its user's data limit was 128 MB.
    /etc/security/limits is read at the next login, so the job has to be started again from one.
cures:
  - sim restart agent
  - chuser data=1048576 app; su - app -c 'sim restart agent'
  - chuser data=-1 data_hard=-1 app; su - app -c 'sim restart agent'
wrong:
  commands: chuser data_hard=-1 app; ulimit -d unlimited
  why: Neither reaches a process that is already running.
check:
  settle: 10
  seconds: 10
  mustRun: { agent: 90, db: 80, export: 90 }
