// `npm run record-release -- FOLDER DIST`: records, in a folder of cli/promises/, what the build in DIST promises.
import { cpSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { json } from '../../src/base/text.ts';
import { removeScratch, scratch } from '../testing/scratch.ts';
import { commandLinesOf, flagsOf, hostFor, namesOf, shellLinesOf } from './promises.ts';

const [release, dist] = process.argv.slice(3).map((path) => resolve(path));
const host = hostFor(release, dist, scratch());
const api = await import(pathToFileURL(join(dist, 'index.js')).href);
const record = {
  flags: await flagsOf(host),
  names: await namesOf(host),
  exports: Object.keys(api),
  commandLines: await commandLinesOf(release, host),
  shellLines: await shellLinesOf(release, api.boot),
};
writeFileSync(join(release, 'record.json'), json(record));
cpSync(join(dist, 'index.d.ts'), join(release, 'api.d.ts'));
removeScratch();
