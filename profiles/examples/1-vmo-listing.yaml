title: Listing the tunables with vmo -a
machine: { base: ibm-doc }
steps:
  - say: vmo comes with the bos.perf.tune fileset, and only root may run it.
    run: |
      lslpp -lI bos.perf.tune
      su guest -c 'vmo -a' || echo refused
    claims:
      - { that: An ordinary user is refused, guide: 1, figure: "/^refused/ { n++ } END { print n }" }
  - say: Some of these lines are settings. Others are worked out from the machine's 16 GB of memory and 768 MB of paging space.
    run: vmo -a
    claims:
      - { that: Tunables listed, guide: 59, figure: "END { print NR }" }
      - { that: maxperm is 80% of the lruable frames, guide: 3118677, figure: '$1 == "maxperm" { print $3 }' }
      - { that: minperm is 20% of them, guide: 779669, figure: '$1 == "minperm" { print $3 }' }
      - { that: maxpin is 80% of all frames, guide: 3355444, figure: '$1 == "maxpin" { print $3 }' }
      - { that: npswarn follows the paging space, guide: 6144, figure: '$1 == "npswarn" { print $3 }' }
  - ask:
      that: You set minfree to 1000 without -p, and reboot. What is it then?
      right: 960, its default
      wrong: ["1000"]
    say: A change made without -p is gone after a boot.
    run: |
      vmo -o minfree=1000
      reboot
      vmo -o minfree
    claims:
      - { that: minfree is back at its default, guide: 960, figure: '$1 == "minfree" { print $3 }' }
