title: Memory pools
machine: { memory: 1G, workloads: ["reader size=4G rate=100M"], tunables: { strict_maxclient: 0 } }
steps:
  - ask:
      that: You ask vmo for four memory pools. How many will the running machine have?
      right: Still one
      wrong: [Four]
    say: The number of pools is set at boot, so vmo can only prepare a change.
    run: |
      vmo -L mempools
      vmo -o mempools=4 || echo refused
      echo no | vmo -r -o mempools=4
      vmstat -v | grep pools
    claims:
      - { that: The running machine keeps its one pool, guide: 1, figure: "/memory pools/ { print $1 }" }
  - say: bosboot writes the number into the boot image, and the next boot uses it.
    run: |
      bosboot -a
      reboot
      vmstat -v | grep pools
    claims:
      - { that: Pools after the boot, guide: 4, figure: "/memory pools/ { print $1 }" }
  - ask:
      that: minfree is 960, and there are four pools. Where will fre settle?
      right: Near 4000
      wrong: [Near 1000]
    say: From AIX 5.3 each pool keeps minfree pages of its own. A file is streaming through memory, so all four lists are being refilled.
    run: |
      sleep 20
      vmo -o minfree -o maxfree
      vmstat 1 5
    claims:
      - that: The free list is four times minfree to maxfree
        guide: 3840 to 4352
        figure: "$3 + 0 > 1e4 && $4 > m { m = $4 } END { print m }"
        holds: x >= 3840 && x <= 4352
