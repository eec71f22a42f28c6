title: A drill with a number of changes
ticket: The import is slow.
machine:
  level: 7.2
  memory: 256M
  workloads: [reader name=import size=1G rate=100M, heap name=app size=10M touch=100]
budget: { changes: 3, par: 1, noRestart: [app] }
setup: ioo -o j2_maxPageReadAhead=2; sleep 3
cause: [readahead-off]
solution: { commands: ioo -d j2_maxPageReadAhead, why: Read-ahead was off. }
cures: [ioo -o j2_maxPageReadAhead=256]
check:
  settle: 2
  settleBefore: 1
  seconds: 3
  goals: [{ figure: p95, of: app, atMost: 50 }, { figure: mean, of: app, atMost: 50 }, { figure: memory, atMost: 256 }]
  tolerates: [scan-heavy]
  mustRun: { import: 90 }
