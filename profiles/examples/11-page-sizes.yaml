title: vmstat -P on a machine with both page sizes
machine: { level: "7.2", memory: 4G }
steps:
  - say: Memory is split between 4 KB and 64 KB frames. Each row counts pages of its own size.
    run: |
      pagesize -af
      vmstat -P all
    claims:
      - {
          that: The two sizes make up all 4 KB frames,
          guide: 1048576,
          figure: 'NF > 3 && $1 == "4K" { n += $2 } NF > 3 && $1 == "64K" { n += 16 * $2 } END { print n }',
        }
      - { that: 64 KB frames, guide: some, figure: 'NF > 3 && $1 == "64K" { print $2 }', holds: x > 0, keep: before }
  - ask:
      that: A program asks for a gigabyte in 64 KB pages, more than are free. What happens?
      right: 4 KB frames are joined into 64 KB ones
      wrong: [It is given 4 KB pages, It is paged out]
    say: When a program asks for 64 KB pages, psmd makes them out of 4 KB frames. A gigabyte is 16384 of them.
    run: |
      sim start heap size=1G psize=64K
      sleep 5
      vmstat -P all
    claims:
      - {
          that: 64 KB frames,
          guide: 16384 more,
          figure: '$1 == "64K" { print $2 }',
          holds: x - before > 16200 && x - before < 16600,
        }
