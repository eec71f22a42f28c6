title: strict_maxperm
machine: { memory: 1G }
steps:
  - ask:
      that: maxperm% will be 30, and 600 MB of JFS files are read in 1 GB. Where will numperm end?
      right: Above 30
      wrong: [At 30]
    say: maxperm is a soft limit. While memory is free, a JFS file's persistent pages grow past it.
    run: |
      vmo -o maxperm%=30 -o maxclient%=30
      sim start reader size=600M rate=50M fs=jfs
      sleep 30
      vmstat -v | egrep 'perm|free'
    claims:
      - { that: numperm, guide: above 30, figure: "/numperm/ { print $1 }", holds: x > 30 }
  - ask:
      that: You set strict_maxperm=1, with plenty of memory free. What will lrud do?
      right: Steal file pages
      wrong: [Nothing]
    say: strict_maxperm makes it a hard limit. lrud now steals persistent pages although the free list is long.
    run: |
      vmo -o strict_maxperm=1
      sleep 30
      vmstat -v | egrep 'perm|free'
      vmstat 5 2
    claims:
      - { that: numperm, guide: 30 at most, figure: "/numperm/ { print $1 }", holds: x <= 30 && x > 28 }
      - { that: Frames freed a second, guide: some, figure: "END { print $8 }", holds: x > 0 }
