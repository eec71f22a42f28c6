// The common tunables of no, nfso and raso, in the catalogue's row format. They are stored, and have no effect.
export const no = `
arpt_killc|D|20|0|255|minute
bcastping|D|0|0|1|boolean
clean_partial_conns|D|0|0|1|boolean
icmpaddressmask|D|0|0|1|boolean
ip6srcrouteforward|D|1|0|1|boolean
ipforwarding|D|0|0|1|boolean
ipignoreredirects|D|0|0|1|boolean
ipqmaxlen|R|100|100|2G-1|numeric
ipsendredirects|D|1|0|1|boolean
ipsrcrouteforward|D|1|0|1|boolean
nonlocsrcroute|D|0|0|1|boolean
rfc1323|C|0|0|1|boolean
routerevalidate|D|0|0|1|boolean
sack|C|0|0|1|boolean
sb_max|D|1M|4K|8E-1|byte
somaxconn|C|1K|0|32K-1|numeric
tcp_ephemeral_high|D|64K-1|1025|64K-1|numeric
tcp_ephemeral_low|D|32K|1K|65534|numeric
tcp_finwait2|D|1200|0|32K-1|half_second
tcp_keepcnt|D|8|0|2G-1|numeric
tcp_keepidle|C|14400|1|2G-1|half_second
tcp_keepinit|D|150|1|32K-1|half_second
tcp_keepintvl|C|150|1|32K-1|half_second
tcp_mssdflt|C|1460|1|64K-1|byte
tcp_nagle_limit|D|64K-1|0|64K-1|byte
tcp_nodelayack|D|0|0|1|boolean
tcp_pmtu_discover|D|1|0|1|boolean
tcp_recvspace|C|16K|4K|8E-1|byte
tcp_sendspace|C|16K|4K|8E-1|byte
tcp_timewait|D|1|1|5|15_second
udp_ephemeral_high|D|64K-1|1025|64K-1|numeric
udp_ephemeral_low|D|32K|1K|65534|numeric
udp_pmtu_discover|D|1|0|1|boolean
udp_recvspace|C|42080|4K|8E-1|byte
udp_sendspace|C|9K|4K|8E-1|byte
use_isno|D|1|0|1|boolean`;

export const nfso = `
client_delegation|D|1|0|1|On/Off
nfs_max_read_size|D|64K|512|512K|Bytes
nfs_max_threads|D|3891|5|3891|Threads
nfs_max_write_size|D|64K|512|512K|Bytes
nfs_rfc1323|D|1|0|1|On/Off
nfs_securenfs_authtimeout|D|0|0|60|Seconds
nfs_server_base_priority|D|0|0|125|Pri
nfs_server_clread|D|1|0|1|On/Off
nfs_use_reserved_ports|D|0|0|1|On/Off
nfs_v3_server_readdirplus|D|1|0|1|On/Off
nfs_v4_fail_over_timeout|D|0|0|3600|Seconds
portcheck|D|0|0|1|On/Off
server_delegation|D|1|0|1|On/Off
utf8_validation|D|1|0|1|On/Off`;

export const raso = `
biostat|D|0|0|1|boolean
kern_heap_noexec|B|0|0|1|boolean
kernel_noexec|B|1|0|2|numeric
mbuf_heap_noexec|B|0|0|1|boolean
mtrc_commonbufsize|D|1K|1|16K|4KB pages
mtrc_enabled|B|1|0|1|boolean
mtrc_rarebufsize|D|50|1|16K|4KB pages
tprof_cyc_mult|D|1|1|100|numeric
tprof_inst_threshold|D|1000|1|2G-1|numeric`;
