// Text as people save it: in UTF-8 or UTF-16, with any line ends.

/** Tells UTF-16 from UTF-8 by its byte-order mark, or else by where the zero bytes fall. */
export function encodingOf(start: Uint8Array): 'utf-8' | 'utf-16le' | 'utf-16be' {
  if (start[0] === 0xff && start[1] === 0xfe) return 'utf-16le';
  if (start[0] === 0xfe && start[1] === 0xff) return 'utf-16be';
  const zeros = [0, 0];
  const length = Math.min(start.length, 512);
  for (let index = 0; index < length; index++) if (start[index] === 0) zeros[index % 2]++;
  if (zeros[1] > length / 4 && zeros[0] < length / 16) return 'utf-16le';
  return zeros[0] > length / 4 && zeros[1] < length / 16 ? 'utf-16be' : 'utf-8';
}

export function decodeText(bytes: Uint8Array): string {
  return new TextDecoder(encodingOf(bytes)).decode(bytes).replace(/\r\n?/g, '\n');
}

export const byteLength = (text: string): number => new TextEncoder().encode(text).length;
