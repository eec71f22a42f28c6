/** Looks at one cleaned line. Returns true if the line was its own. */
export type Recogniser = (line: string, words: string[]) => boolean;
