// What ldedit has written into programs' files. A profile keeps each as a small file, spelt as LDR_CNTRL is.
import { UserError } from '../base/errors.ts';
import type { Launch } from '../machine/processes/launch.ts';
import { type LoaderSettings, type Login, parseLdrCntrl, ROOT_LOGIN } from '../machine/processes/login.ts';

const FOLDER = '/usr/lib/ldedit/';

export const headerPath = (program: string): string => FOLDER + encodeURIComponent(program);
const pathsIn = (texts: Record<string, string>): string[] =>
  Object.keys(texts).filter((path) => path.startsWith(FOLDER) && !path.endsWith('/'));

export const formatHeader = ({ maxdata, dsa, psizes }: LoaderSettings): string =>
  [
    ...(maxdata === undefined ? [] : [`MAXDATA=0x${maxdata.toString(16)}`]),
    ...(dsa ? ['DSA'] : []),
    ...Object.entries(psizes).map(([region, size]) => `${region.toUpperCase()}PSIZE=${size}`),
  ].join('@');

export function headersIn(texts: Record<string, string>): Login['headers'] {
  const entries = pathsIn(texts).map((path) => {
    try {
      return [decodeURIComponent(path.slice(FOLDER.length)), parseLdrCntrl(texts[path].trim())];
    } catch {
      throw new UserError(`${path} is not as ldedit wrote it; rm it`);
    }
  });
  return Object.fromEntries(entries);
}

/** A machine file's workload. A header that it cannot start with must not keep the machine from booting. */
export function withHeaders(launch: Launch, texts: Record<string, string>): Launch {
  if (pathsIn(texts).length === 0) return launch;
  const members: Launch['members'] = (name) =>
    launch.members(name).map((member) => ({ ...member, login: { ...ROOT_LOGIN, headers: headersIn(texts) } }));
  return { ...launch, members, mayFail: true };
}
