// A small nmon recording with figures chosen by the test: 16 GiB, an interval of 300 s.
const two = (value) => String(value).padStart(2, '0');

/** `at(index)` gives an interval's percentages of memory, rates, and TOP rows as [pid, name, megabytes]. */
export function recording({
  host = 'prod',
  date = '05-JAN-2026',
  count = 24,
  blocked = [0, 0],
  at = (_) => ({}),
} = {}) {
  const pbuf = (command, value) => `BBBP,${value},${command},"   ${value} pending disk I/Os blocked with no pbuf"`;
  const heading = [
    'AAA,progname,topas_nmon',
    `AAA,host,${host}`,
    'AAA,AIX,7.1.4.30',
    'AAA,interval,300',
    'AAA,cpus,8,8',
    `MEM,Memory ${host},Real Free %,Virtual free %,Real free(MB),Virtual free(MB),Real total(MB),Virtual total(MB)`,
    `MEMNEW,Memory New ${host},Process%,FScache%,System%,Free%,Pinned%,User%`,
    `PAGE,Paging ${host},faults,pgin,pgout,pgsin,pgsout,reclaims,scans,cycles`,
    'TOP,+PID,Time,%CPU,%Usr,%Sys,Threads,Size,ResText,ResData,CharIO,%RAM,Paging,Command',
    pbuf('vmstat -v', blocked[0]),
  ];
  const snapshots = Array.from({ length: count }, (_, index) => {
    const { comp = 50, system = 10, pinned = 10, po = 0, reads = 200, used = 20, top = [] } = at(index);
    const tag = `T${String(index + 1).padStart(4, '0')}`;
    return [
      `ZZZZ,${tag},${two(Math.floor(index / 12))}:${two((index % 12) * 5)}:00,${date}`,
      `MEM,${tag},0.1,99.0,16.0,${8192 - used},16384.0,8192.0`,
      `MEMNEW,${tag},${(comp - system).toFixed(1)},${(99.9 - comp).toFixed(1)},${system},0.1,${pinned},80.0`,
      `PAGE,${tag},1000.0,${reads},${po},0.0,${po},${reads + po},${2 * (reads + po)},0.0`,
      ...top.map(
        ([pid, name, size]) => `TOP,${pid},${tag},1.0,1.0,0.0,1,${size * 1024},100,${size * 1024},0,1,0,${name}`,
      ),
    ];
  });
  return `${[...heading, ...snapshots.flat(), pbuf('ending vmstat -v', blocked[1])].join('\n')}\n`;
}
