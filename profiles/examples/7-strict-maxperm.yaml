title: strict_maxperm
machine: { memory: 1G }
steps:
  - say: maxperm is a soft limit. While memory is free, a JFS file's persistent pages grow past it.
    run: |
      vmo -o maxperm%=30 -o maxclient%=30
      sim start reader size=600M rate=50M fs=jfs
      sleep 30
      vmstat -v | egrep 'perm|free'
    claims:
      - { that: numperm, guide: above 30, figure: "/numperm/ { print $1 }", holds: x > 30 }
  - say: strict_maxperm makes it a hard limit. lrud now steals persistent pages although the free list is long.
    run: |
      vmo -o strict_maxperm=1
      sleep 30
      vmstat -v | egrep 'perm|free'
      vmstat 5 2
    claims:
      - { that: numperm, guide: 30 at most, figure: "/numperm/ { print $1 }", holds: x <= 30 && x > 28 }
      - { that: Frames freed a second, guide: some, figure: "END { print $8 }", holds: x > 0 }
