import { UsageError } from '../base/errors.ts';
import type { Host } from '../base/host.ts';
import { jsonScript, singleFile } from '../base/html.ts';
import { stemOf } from '../base/paths.ts';
import { readHostText } from '../input/text-file.ts';
import { COURSE_FILE, pathOf } from '../practice/course.ts';
import { builtInDrills, parseDrill } from '../practice/drill-file.ts';
import { listExamples } from '../practice/examples.ts';
import { builtIn } from '../store/built-in.ts';
import { builtInMachine, describeMachine, machineNames } from '../store/machines.ts';
import type { Contents, MenuItem } from './contents.ts';

// The whole simulator as one HTML file.

/** How the page begins, in this release and in later ones. */
export const PAGE_START = /^<!doctype html>\n[\s\S]*"default-src 'none'[\s\S]*<title>aixsim</;

const FOLDERS = ['machines', 'examples', 'drills', 'applications'] as const;

/** Each is checked now, so that a class does not find the mistake. */
function ownDrills(host: Host, paths: string[]): (MenuItem & { text: string })[] {
  const taken = new Set([...builtIn(host, 'drills').keys(), 'random']);
  return paths.map((path) => {
    const text = readHostText(host, path);
    const name = stemOf(path).replace(/^(\d+-)+/, '');
    const { title, difficulty } = parseDrill(host, name, path, text, 1);
    if (taken.has(name) || !name)
      throw new UsageError(`--drill ${path}: there is already a drill "${name}"; rename the file`);
    taken.add(name);
    return { name, title, detail: difficulty, text };
  });
}

export function pageHtml(host: Host, drillPaths: string[]): string {
  const own = ownDrills(host, drillPaths);
  const { markup, style, script, hash, worker, licences }: Record<string, string> = JSON.parse(
    host.packaged.read('dist/web.json'),
  );
  const paths = [COURSE_FILE, ...FOLDERS.flatMap((folder) => [...builtIn(host, folder).values()])];
  const contents: Contents = {
    menu: {
      machines: machineNames(host).map((name) => {
        const spec = builtInMachine(host, name);
        return { name, title: spec.description ?? '', detail: describeMachine(spec) };
      }),
      course: pathOf(host),
      examples: listExamples(host),
      drills: [
        ...own.map(({ name, title, detail }) => ({ name, title, detail })),
        ...builtInDrills(host).map(({ id, title, difficulty }) => ({ name: id, title, detail: difficulty })),
      ],
    },
    packaged: Object.fromEntries([
      ...paths.map((path) => [path, host.packaged.read(path)]),
      ...own.map(({ name, text }) => [`profiles/drills/${name}.yaml`, text]),
    ]),
    worker,
  };
  // Ink lays its screens out with WebAssembly, and xterm.js sets styles as it draws.
  const policy = [
    "default-src 'none'",
    `script-src 'sha256-${hash}' 'wasm-unsafe-eval'`,
    'worker-src blob:',
    "style-src 'unsafe-inline'",
    'img-src data:',
    "base-uri 'none'",
    "form-action 'none'",
  ];
  const bodyHtml = `${markup}
${jsonScript('contents', contents)}
<script type="module">${script}</script>
<script type="text/plain" id="licences">${licences.replaceAll('<', '&lt;')}</script>`;
  return singleFile({ policy: policy.join('; '), titleHtml: '<title>aixsim</title>', style, bodyHtml });
}
