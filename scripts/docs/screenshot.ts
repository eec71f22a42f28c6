// A terminal emulator's screen as an SVG picture.
const [WIDTH, HEIGHT, MARGIN] = [9, 19, 12];
const [PAPER, INK] = ['#14171c', '#d7dae0'];
const PALETTE = [PAPER, '#f0717b', '#98c379', '#e5c07b', '#61afef', '#c678dd', '#56b6c2', INK];
/** Block characters are drawn as boxes, by height and opacity, since fonts leave gaps between them. */
const BLOCKS = {
  ...Object.fromEntries([...'▁▂▃▄▅▆▇█'].map((block, index) => [block, [(index + 1) / 8, 1]])),
  '▒': [1, 0.6],
  '░': [1, 0.45],
};

function drawRun({ text, column, colour, dim, bold, inverse }, row) {
  const [x, y] = [MARGIN + column * WIDTH, MARGIN + row * HEIGHT];
  const box = (share, opacity) => {
    const height = Math.round(HEIGHT * share);
    return `<rect x="${x}" y="${y + HEIGHT - height}" width="${text.length * WIDTH}" height="${height}" fill="${colour}" opacity="${opacity}"/>`;
  };
  if (BLOCKS[text[0]]) return box(BLOCKS[text[0]][0], BLOCKS[text[0]][1] * (dim ? 0.4 : 1));
  const places = [...text].map((_, index) => x + index * WIDTH).join(' ');
  const escaped = text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
  const letters =
    text.trim() &&
    `<text x="${places}" y="${y + HEIGHT - 4}" fill="${inverse ? PAPER : colour}"${dim ? ' opacity="0.6"' : ''}${bold ? ' font-weight="bold"' : ''}>${escaped}</text>`;
  return (inverse ? box(1, 1) : '') + letters;
}

export function screenshot({ buffer: { active }, rows, cols }) {
  const shapes = Array.from({ length: rows }, (_, row) => {
    const runs = [];
    for (let column = 0; column < cols; column++) {
      const cell = active.getLine(active.baseY + row).getCell(column);
      const text = cell.getChars() || ' ';
      const look = {
        colour: PALETTE[cell.getFgColor()] ?? INK,
        dim: cell.isDim(),
        bold: cell.isBold(),
        inverse: cell.isInverse(),
      };
      const key = JSON.stringify([look, BLOCKS[text], text === ' ']);
      if (runs.at(-1)?.key === key) runs.at(-1).text += text;
      else runs.push({ ...look, key, text, column });
    }
    return runs.map((run) => drawRun(run, row)).join('');
  });
  const size = `width="${cols * WIDTH + 2 * MARGIN}" height="${rows * HEIGHT + 2 * MARGIN}"`;
  const font = 'font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="15"';
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} ${font} shape-rendering="crispEdges">\n<rect ${size} rx="6" fill="${PAPER}"/>\n${shapes.join('\n')}\n</svg>\n`;
}
