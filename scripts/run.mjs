// Bundles one TypeScript file as the product is bundled, and runs it.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';

const outfile = join(import.meta.dirname, '../node_modules/.cache/aixsim-run.mjs');
const options = { bundle: true, platform: 'node', format: 'esm', packages: 'external', minifySyntax: true };
await build({ ...options, entryPoints: [process.argv[2]], outfile });
await import(pathToFileURL(outfile));
