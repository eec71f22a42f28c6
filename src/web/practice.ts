// What the page's panel is told about the drill or example that is under way.
import type { LessonStanding } from '../practice/lesson.ts';

/** One line of a budget. Without `allowed` there is no limit. */
export interface Allowance {
  label: string;
  used: string;
  allowed?: string;
  isOver: boolean;
}

export interface DrillStanding {
  kind: 'drill';
  name: string;
  seed: number;
  title: string;
  difficulty: string;
  ticket: string;
  goal: string;
  allowances: Allowance[];
  /** The whole budget in words, the changes made, and what is over it. */
  terms: string;
  changes: string[];
  broken: string[];
  hints: string[];
  /** Whether the first diagnosis was right, once there is one. */
  diagnosed?: boolean;
  check?: { passed: boolean; remarks: string[] };
}

export interface ExampleStanding extends LessonStanding {
  kind: 'example';
  name: string;
  title: string;
}

export type Practice = DrillStanding | ExampleStanding;
