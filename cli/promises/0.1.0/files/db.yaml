base: ibm-doc
level: 7.2
memory: 8G
cpus: 16 # logical
entitlement: 1.5 # makes the processors shared
pagingSpace: 4G
tunables: { minfree: 2000, maxfree: 3000 }
files: [{ path: /data/tables, size: 20G, cached: 2G }]
classes: [{ name: batch, limit: 20 }]
workloads: # as for sim start; these start at every boot
  - heap name=db size=4G touch=20000 warm=yes
  - reader file=/data/tables rate=10M pattern=random
warmup: 5 # seconds before the first prompt
