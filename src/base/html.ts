// The shell of a page that is one file: the simulator's, or a report.

interface Page {
  /** Its Content-Security-Policy. */
  policy: string;
  /** The whole element. */
  titleHtml: string;
  style: string;
  bodyHtml: string;
}

export const singleFile = ({ policy, titleHtml, style, bodyHtml }: Page): string => `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width">
<link rel="icon" href="data:,">
${titleHtml}
<style>${style}</style>
</head>
<body>
${bodyHtml}
</body>
</html>
`;

/** With no < in it, no text of a user's can end the element. */
export const jsonScript = (id: string, value: unknown): string =>
  `<script type="application/json" id="${id}">${JSON.stringify(value).replaceAll('<', '\\u003c')}</script>`;
