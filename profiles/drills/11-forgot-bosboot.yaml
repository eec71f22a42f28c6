title: The change was made, and did nothing
difficulty: hard
ticket: >
  lrud is using a lot of CPU. Support told us to put page_steal_method back to its default. We did that with vmo -r
  and rebooted, and lrud is as busy as before. You may reboot again. The database (db) and the extract must run.
vary: { db: [950, 1050] }
machine:
  level: "6.1"
  memory: 3G
  tunables: { page_steal_method: 0 }
  workloads: ["database name=db size={db}M users=6 psize=4K", "reader name=extract size=4G rate=60M"]
setup: |
  { echo yes; echo no; } | vmo -r -o page_steal_method=1
  reboot
  sleep 30
budget: { reboots: 1 }
hints:
  - Divide sr by fr in vmstat. About 2 is healthy.
  - Compare CUR with BOOT in vmo -L page_steal_method, and note its TYPE.
  - Read /etc/tunables/lastboot.log.
solution:
  commands: bosboot -a; shutdown -Fr
  why: >
    A type B tunable is read from the boot image. vmo -r changed only nextboot, and somebody answered no when it
    offered to run bosboot. So lrud still walks the frame table, past all of the database's frames.
wrong:
  commands: shutdown -Fr
  why: Another boot reads the same boot image.
check:
  settle: 30
  seconds: 30
  goals: [{ figure: sr/fr, atMost: 3 }, { figure: po, atMost: 5 }]
  mustRun: { db: 90, extract: 90 }
