title: The kernel's inode and metadata caches
machine: { level: "6.1", memory: 1G }
steps:
  - ask:
      that: A find visits 300000 files, and ends. What do JFS2's caches hold afterwards?
      right: About a seventh of memory
      wrong: [Next to nothing]
    say: A walk through many files fills JFS2's two caches, which are pinned. At 400 each, they may take 14% of memory.
    run: |
      sim start finder name=find files=300000
      sleep 120
      sim stop find
      sleep 10
      cat /proc/sys/fs/jfs2/memory_usage
    claims:
      - { that: Percent of memory, guide: 14, figure: "/total/ { print int($2 / 10737418 + 0.5) }" }
  - ask:
      that: You halve both ceilings. When do the frames come back?
      right: At once
      wrong: [At the next boot]
    say: They do not shrink when the walk ends. Lower ceilings give the frames back.
    run: |
      ioo -o j2_inodeCacheSize=200 -o j2_metadataCacheSize=200
      cat /proc/sys/fs/jfs2/memory_usage
    claims:
      - { that: Percent of memory, guide: 7, figure: "/total/ { print int($2 / 10737418 + 0.5) }" }
