title: minfree and maxfree
machine: { base: ibm-minfree }
steps:
  - say: This AIX 5.2 machine has the default minfree of 120. Watch the fre column, and b, the blocked threads.
    run: vmstat 1 30
    claims:
      - that: The free list sits at minfree (the median of the rows)
        guide: 120
        figure: "$3 > 0 && $3 < 1e6 { seen[$4]++; n++ } END { for (f = 0; (below += seen[f]) < n / 2; ) f++; print f }"
        holds: x >= 110 && x <= 135
      - that: At times it is empty
        guide: 0
        figure: "NR == 7 || (NR > 7 && $4 < m) { m = $4 } END { print m }"
  - say: A thread that finds the free list empty has to wait. vmstat -s counts those waits.
    run: |
      vmstat -s | grep 'free frame waits'
      sleep 60
      vmstat -s | grep 'free frame waits'
    claims:
      - { that: Waits in a minute, guide: some, figure: "{ n = $1 - n } END { print n }", holds: x > 0, keep: before }
  - ask:
      that: You raise minfree from 120 to 1000. What will the waits for a free frame do?
      right: Fall sharply
      wrong: [Rise, Stay the same]
    say: A longer free list gives lrud time to catch up with each burst.
    run: |
      vmo -o minfree=1000 -o maxfree=1008
      sleep 10
      vmstat -s | grep 'free frame waits'
      sleep 60
      vmstat -s | grep 'free frame waits'
    claims:
      - {
          that: Waits in a minute,
          guide: far fewer,
          figure: "/waits/ { n = $1 - n } END { print n }",
          holds: x * 10 <= before,
        }
  - ask:
      that: You make the same change with -p, and reboot. What is minfree then?
      right: "1000"
      wrong: ["120"]
    say: With -p the change outlasts a boot.
    run: |
      vmo -o minfree=1000 -o maxfree=1008 -p
      reboot
      vmo -o minfree
    claims:
      - { that: minfree after a boot, guide: 1000, figure: '$1 == "minfree" { print $3 }' }
