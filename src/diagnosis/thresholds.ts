// Where a figure starts to mean something. The rules, the twin and the replay all judge by these.

/** Page-outs a second that count as paging. Page-ins alone are old pages coming back, and no sign of pressure now. */
export const PAGING = 5;
/** Page-outs a second that users notice. */
export const HEAVY_PAGING = 50;
/** Fewer intervals of paging than this are a burst, and not how the machine runs. */
export const LASTING = 3;

/** Percent of memory that is computational when only minperm's 3% is left for files: AIX pages from here. */
export const FULL = 97;
/** Two points below that, a machine has no margin: the free lists and one new process take the rest. */
export const NEARLY_FULL = 95;
/** The most that programs should take of a machine that is sized for them, in percent. */
export const COMFORTABLE = 90;

/** The share of memory that lies free only where lrud has nothing to do. Default free lists are far shorter. */
export const IDLE_SHARE = 0.03;
/** Percent of paging space that every machine uses without paging: AIX puts a few MB there at boot. */
export const TOKEN_PAGING_SPACE = 2;
/** A change of less than this share of memory is not worth telling. */
export const WORTH_TELLING = 0.01;
