title: The import is slow
difficulty: easy # or medium, hard
ticket: The import used to read {rate} MB a second. Keep it running.
vary: { rate: [200, 300] } # --seed draws a whole number for each {name}
machine: # the fields of a machine file
  level: 7.2
  memory: 1G
  workloads: ["reader name=import size=4G rate={rate}M"]
setup: | # shell commands, run before the first prompt
  ioo -o j2_maxPageReadAhead=2
  sleep 10
hints:
  - How large is each read in iostat?
solution:
  commands: ioo -d j2_maxPageReadAhead
  why: Read-ahead was all but off.
wrong: # optional: a tempting fix that must fail
  commands: ioo -o maxpgahead=64
  why: That one is for JFS.
check:
  reboot: false # true: the fix must outlast a boot
  settle: 10 # seconds before measuring
  seconds: 20
  goals: [{ figure: po, atMost: 5 }]
  mustRun: { import: 90 } # percent of its rate that each workload must get
