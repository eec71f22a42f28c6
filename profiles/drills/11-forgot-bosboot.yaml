title: The change was made, and did nothing
difficulty: hard
ticket: >
  lrud is using a lot of CPU, and saving an order (orders) has become slow. Support told us to put page_steal_method
  back to its default. We did that with vmo -r and rebooted, and nothing has changed. You may reboot again. The
  database (db) and the extract must run too.
vary: { db: [1260, 1270] }
machine:
  level: "6.1"
  memory: 3G
  cpus: 1
  cpuSpeed: 0.25
  tunables:
    page_steal_method: 0
    minperm%: 2
    maxperm%: 95
    maxclient%: 95
    minpgahead: 4
    maxpgahead: 64
    lgpg_size: 16777216
    lgpg_regions: 2
  workloads:
    - database name=db size={db}M users=6 psize=4K touch=400 request=20
    - reader name=extract size=4G rate=60M
    - writer name=orders size=4G rate=200K request=1 every=0.02
    - heap name=agent size=4M touch=10 request=none
setup: |
  { echo yes; echo no; } | vmo -r -o page_steal_method=1
  reboot
  sleep 22
budget: { noRestart: [agent], reboots: 1, changes: 2, par: 1 }
hints:
  - Divide sr by fr in vmstat. About 2 is healthy.
  - Compare CUR with BOOT in vmo -L page_steal_method, and note its TYPE.
  - Read /etc/tunables/lastboot.log.
cause: [bosboot-pending, scan-heavy]
solution:
  commands: bosboot -a; shutdown -Fr
  why: >
    A type B tunable is read from the boot image. vmo -r changed only nextboot, and somebody answered no when it
    offered to run bosboot. So lrud still walks the frame table, past all of the database's frames.
cures:
  - yes | vmo -r -d page_steal_method; reboot
  - bosboot -ad /dev/ipldevice; reboot
  - yes | vmo -r -o page_steal_method=1; shutdown -Fr
wrong:
  commands: shutdown -Fr
  why: Another boot reads the same boot image.
check:
  settle: 20
  seconds: 30
  goals:
    - { figure: p95, of: orders, atMost: 11 }
    - { figure: mean, of: orders, atMost: 3 }
    - { figure: sr/fr, atMost: 3 }
    - { figure: po, atMost: 5 }
  mustRun: { orders: 90, db: 90, extract: 90 }
