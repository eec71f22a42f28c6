title: lrubucket
machine:
  memory: 4G
  tunables: { strict_maxclient: 0 }
  files: [{ path: /data/old, size: 4G, cached: 3600M }]
steps:
  - say: Memory is nearly full of file pages, every one of them referenced. lrud must clear a whole bucket before its second pass can steal from it.
    run: |
      sim mark full
      vmo -o lrubucket
      dd if=/data/big of=/dev/null bs=1m count=200
      vmstat -s | grep 'by.*clock'
    claims:
      - { that: The default bucket (512 MB), guide: 131072, figure: '$1 == "lrubucket" { print $3 }' }
      - that: Frames scanned and not freed
        guide: 131072
        figure: "/examined/ { n += $1 } /freed/ { n -= $1 } END { print n }"
        # The daemons' 2048 file pages are on their own class's list, which is scanned too.
        holds: x >= 131072 && x <= 131072 + 2048
  - ask:
      that: The same read, with a bucket as large as memory. How much will lrud scan?
      right: Much more
      wrong: [Much less, Just as much]
    say: Go back, and make the bucket as large as memory. The same few steals now cost a scan of the whole cache.
    run: |
      sim rewind full
      vmo -o lrubucket=1048576
      dd if=/data/big of=/dev/null bs=1m count=200
      vmstat -s | grep 'by.*clock'
    claims:
      - that: Frames scanned and not freed
        guide: all file pages
        figure: "/examined/ { n += $1 } /freed/ { n -= $1 } END { print n }"
        holds: x > 900000
