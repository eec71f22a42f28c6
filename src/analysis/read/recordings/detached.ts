/** A copy to keep. A part of a string can hold the whole of it in memory, and so a chunk of the file for each name. */
export const detached = (text: string): string => ` ${text}`.slice(1);
