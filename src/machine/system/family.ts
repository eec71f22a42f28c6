// Who started whom, among the system's own processes.
import type { Machine } from '../state.ts';

/** The subsystems of the System Resource Controller. */
const SUBSYSTEMS =
  /^(portmap|inetd|syslogd|sshd|sendmail|snmpd|\w+mibd|xntpd|biod|rpc\.\w+|qdaemon|writesrv|clcomd|rmcd|IBM\.\w+|java)$/;

/** srcmstr starts the subsystems, sshd forks for a session, and that runs the login shell. The rest are init's. */
export function assignParents({ processes }: Machine): void {
  const srcmstr = processes.find(({ name }) => name === 'srcmstr');
  const session = processes.filter(({ name }) => name === 'sshd' || name === 'ksh');
  for (const process of processes) {
    const parent = session[session.indexOf(process) - 1] ?? (SUBSYSTEMS.test(process.name) ? srcmstr : undefined);
    if (!parent) continue;
    process.ppid = parent.pid;
    parent.children++;
  }
}
