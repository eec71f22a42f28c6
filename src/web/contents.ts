// What `aixsim web` puts into the page, beside its script.

export interface MenuItem {
  name: string;
  title: string;
}

export type Menu = Record<'machines' | 'examples' | 'drills', MenuItem[]>;

export interface Contents {
  menu: Menu;
  /** The files of profiles/, with a trainer's drills among them, by path. */
  packaged: Record<string, string>;
  /** The worker's script. */
  worker: string;
}
