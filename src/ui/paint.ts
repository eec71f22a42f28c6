// Colour, unless the terminal wants none.
const STYLES = {
  dim: [2, 22],
  bold: [1, 22],
  inverse: [7, 27],
  red: [31, 39],
  green: [32, 39],
  yellow: [33, 39],
  blue: [34, 39],
  magenta: [35, 39],
  cyan: [36, 39],
} as const;

export type Style = keyof typeof STYLES;

let coloured = true;

export function useColour(wanted: boolean): void {
  coloured = wanted;
}

export function paint(style: Style, text: string): string {
  if (!text || !coloured) return text;
  return `\x1b[${STYLES[style][0]}m${text}\x1b[${STYLES[style][1]}m`;
}
