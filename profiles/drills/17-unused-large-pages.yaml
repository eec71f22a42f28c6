title: Large pages, and still it pages
difficulty: medium
ticket: >
  We set large pages aside for the database (db), as its install guide says, and it has paged ever since. It cannot be
  restarted this week.
vary: { sga: [1300, 1400] }
machine:
  level: "7.3"
  memory: 4G
  pagingSpace: 4G
  tunables: { lgpg_size: 16777216, lgpg_regions: 80 }
  workloads: ["database name=db size={sga}M users=8 touch=800"]
setup: sleep 40
budget: {}
hints:
  - vmstat -l shows large pages in use (alp) and free (flp).
  - svmon -C oracle shows which page size the SGA got.
solution:
  commands: vmo -p -o lgpg_regions=0 -o lgpg_size=0
  why: >
    The database never asked for the large pages, so its SGA took ordinary ones as well. Until it can be restarted to
    use them, give them back.
wrong:
  commands: vmo -o lgpg_regions=90 -o lgpg_size=16777216
  why: None of them is in use, so more only leaves less for the rest.
check:
  settle: 60
  seconds: 30
  goals: [{ figure: po, atMost: 5 }]
  mustRun: { db: 50 }
