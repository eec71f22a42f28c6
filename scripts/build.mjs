// Bundles the program and its libraries into dist/, split so that each path loads only what it uses.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  chmodSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join, relative, resolve } from 'node:path';

process.chdir(join(import.meta.dirname, '..'));

// To prepare a git URL for `npm install -g`, npm runs a second install in a temporary clone. That one inherits -g: it
// installs no dependencies, runs this script twice at once, and links the clone where the real package must go.
// So leave the building to the run that comes after it, and put back the empty folder that the link replaced.
if (process.env._PACOTE_NO_PREPARE_ && process.env.npm_config_global === 'true') process.exit(0);
const installed = join(process.env.npm_config_global_prefix ?? '', 'lib/node_modules/aixsim');
const isLink = lstatSync(installed, { throwIfNoEntry: false })?.isSymbolicLink();
if (
  isLink &&
  /git-clone[^/]*$/.test(process.cwd()) &&
  existsSync(installed) &&
  realpathSync(installed) === process.cwd()
) {
  rmSync(installed);
  mkdirSync(installed);
}

// A fresh clone has no node_modules, and `npm install -g git+…` runs this without the devDependencies.
if (!existsSync('node_modules/esbuild') || !existsSync('node_modules/ink')) {
  const inherited = /^npm_config_(global|location|prefix|local_prefix|omit|production|dry_run)$/i;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !inherited.test(name)));
  const flags = ['--include=dev', '--ignore-scripts', '--no-audit', '--no-fund'];
  const verb = existsSync('package-lock.json') ? 'ci' : 'install';
  execFileSync('npm', [verb, ...flags], { env, stdio: ['ignore', 2, 2], shell: process.platform === 'win32' });
}

const LICENCES = 'dist/THIRD-PARTY-LICENSES.txt';
const changedAt = (path) => statSync(path).mtimeMs;
const sources = ['cli', 'src', 'scripts'].flatMap((top) =>
  readdirSync(top, { recursive: true }).map((path) => join(top, path)),
);
const isFresh =
  existsSync(LICENCES) && [...sources, 'package.json'].every((path) => changedAt(path) < changedAt(LICENCES));
if (isFresh && process.argv.includes('--if-stale')) process.exit(0);

const { build } = await import('esbuild');
rmSync('dist', { recursive: true, force: true });

const define = { 'process.env.NODE_ENV': '"production"', 'process.env.DEV': '"false"' };
const common = {
  bundle: true,
  platform: 'node',
  target: 'node20.19',
  minify: true,
  legalComments: 'none',
  metafile: true,
};
// yargs measures text only to lay out help, and string-width's patterns are slow to compile. So they wait until used.
const lateWidths = {
  name: 'late-widths',
  setup(bundler) {
    bundler.onResolve({ filter: /^string-width$/ }, ({ kind, importer, resolveDir }) =>
      kind === 'import-statement' && /node_modules.(yargs|cliui|wrap-ansi)\b/.test(importer)
        ? { path: relative('.', resolveDir).replaceAll('node_modules', ''), namespace: 'late', pluginData: resolveDir }
        : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: 'late' }, ({ pluginData }) => ({
      contents: "export default (...given) => require('string-width').default(...given);",
      resolveDir: pluginData,
    }));
  },
};
const program = await build({
  ...common,
  plugins: [lateWidths],
  entryPoints: {
    aixsim: 'cli/main.ts',
    'command-line': 'cli/command-line.ts',
    index: 'src/node/api/index.ts',
    worker: 'src/node/worker.ts',
  },
  outdir: 'dist',
  chunkNames: 'chunks/[name]-[hash]',
  format: 'esm',
  splitting: true,
  define,
  // Ink needs its developer tools only when it is being debugged.
  alias: { 'react-devtools-core': './scripts/empty.mjs' },
  banner: { js: "import{createRequire as __cr}from'node:module';const require=__cr(import.meta.url);" },
});
// CommonJS starts faster than a module, which matters for a program that runs once for each command.
const shims = { shim: 'src/node/remote/shim.ts', 'sandbox-shim': 'src/node/sandbox/shim.ts' };
await build({ ...common, entryPoints: shims, outdir: 'dist', outExtension: { '.js': '.cjs' }, format: 'cjs' });
const report = await build({
  ...common,
  entryPoints: { report: 'src/analysis/report/browser/main.ts' },
  outdir: 'dist',
  platform: 'browser',
  target: 'es2020',
  write: false,
});
const outputOf = ({ outputFiles }, end) => outputFiles.find(({ path }) => path.endsWith(end)).text;
const hashOf = (text) => createHash('sha256').update(text).digest('base64');
const script = outputOf(report, '.js');
writeFileSync('dist/report.json', JSON.stringify({ script, hash: hashOf(script), style: outputOf(report, '.css') }));
chmodSync('dist/aixsim.js', 0o755);
writeFileSync(
  'dist/index.d.ts',
  `${readFileSync('src/node/api/types.ts', 'utf8')}\nexport declare const boot: Boot;\n`,
);

function noticesOf(builds) {
  const inputs = builds.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  const packages = new Set(inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  const notices = [...packages].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), 'utf8') : ''}`;
  });
  return notices.join(`\n${'-'.repeat(80)}\n`);
}

const nodeStubs = {
  name: 'node-stubs',
  setup({ onResolve }) {
    onResolve({ filter: /^(node:|module$)/ }, () => ({ path: resolve('src/web/page/node-stubs.ts') }));
    onResolve({ filter: /^(signal-exit|react-devtools-core)$/ }, () => ({ path: resolve('scripts/empty.mjs') }));
  },
};
// Given `fetch`, Ink's layout library would ask it for code that is already in the bundle.
const forBrowser = {
  ...common,
  platform: 'browser',
  target: 'es2022',
  outdir: 'dist',
  write: false,
  define: { ...define, fetch: 'undefined', REPORT_STYLE: JSON.stringify(outputOf(report, '.css')) },
};
const [page, worker] = await Promise.all([
  build({ ...forBrowser, entryPoints: ['src/web/page/main.ts'], format: 'esm', plugins: [nodeStubs] }),
  build({ ...forBrowser, entryPoints: ['src/web/worker/main.ts'] }),
]);
const pageScript = outputOf(page, '.js');
if (/<!--|<\/script/i.test(pageScript)) throw new Error("the page's script cannot stand inside a script element");
const web = {
  markup: readFileSync('src/web/page/page.html', 'utf8'),
  style: outputOf(page, '.css'),
  script: pageScript,
  hash: hashOf(pageScript),
  worker: outputOf(worker, '.js'),
  licences: noticesOf([page, worker]),
};
writeFileSync('dist/web.json', JSON.stringify(web));
writeFileSync(LICENCES, noticesOf([program, report, page, worker]));
