// What `aixsim web` puts into the page, beside its script.

import type { Place } from '../practice/course-path.ts';

export interface MenuItem {
  name: string;
  title: string;
  /** A machine's hardware, or a drill's difficulty. */
  detail?: string;
}

export interface Menu extends Record<'machines' | 'examples' | 'drills', MenuItem[]> {
  course: Place[];
}

export interface Contents {
  menu: Menu;
  /** The files of profiles/, with a trainer's drills among them, by path. */
  packaged: Record<string, string>;
  /** The worker's script. */
  worker: string;
}
