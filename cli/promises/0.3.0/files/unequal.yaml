level: 7.2
memory: 512M
minMemory: 256M
maxMemory: 1G
cpus: 8
srads: [{ memory: 128M, cpus: 2 }, { memory: 384M, cpus: 6 }]
