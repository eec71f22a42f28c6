title: List-based LRU
machine:
  memory: 1G
  tunables: { lru_file_repage: 0, minperm%: 3 }
  workloads: ["heap name=db size=750M touch=5000", "reader size=4G rate=50M"]
steps:
  - say: A database fills most of memory, and a file streams through the rest. With a list for each kind of segment, lrud looks only at file pages.
    run: |
      vmo -o page_steal_method
      sleep 20
      vmstat 10 3
    claims:
      - { that: Lists are the default, guide: 0, figure: '$1 == "page_steal_method" { print $3 }' }
      - that: Frames scanned for each one freed
        guide: few
        figure: '$3 + 0 > 1e4 { fr += $8; sr += $9 } END { printf "%.1f\n", sr / fr }'
        holds: x < 3
        keep: lists
  - ask:
      that: lrud will walk the whole frame table instead. How many frames will it scan for each one that it frees?
      right: More
      wrong: [Fewer, Just as many]
    say: The other method walks the frame table, past all of the database's frames. It needs a bosboot and a reboot.
    run: |
      echo yes | vmo -r -o page_steal_method=1
      reboot
      sleep 20
      vmstat 10 3
    claims:
      - that: Frames scanned for each one freed
        guide: more
        figure: '$3 + 0 > 1e4 { fr += $8; sr += $9 } END { printf "%.1f\n", sr / fr }'
        holds: x > 2 * lists
