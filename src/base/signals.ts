// The numbers of the signals that the simulator itself sends.
export const SIGHUP = 1;
export const SIGINT = 2;
export const SIGKILL = 9;
export const SIGPIPE = 13;
export const SIGTERM = 15;

/** Every signal by AIX's number, which often is not Linux's. */
export const AIX_SIGNALS =
  `HUP INT QUIT ILL TRAP ABRT EMT FPE KILL BUS SEGV SYS PIPE ALRM TERM URG STOP TSTP CONT CHLD TTIN TTOU IO XCPU
XFSZ - MSG WINCH PWR USR1 USR2 PROF DANGER VTALRM MIGRATE PRE`
    .split(/\s/)
    .flatMap((name, index) => (name === '-' ? [] : [{ name, number: index + 1 }]));
