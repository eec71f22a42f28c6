// A start that AIX itself would refuse, as opposed to one that was mistyped.
import { UserError } from '../../base/errors.ts';
import type { Request } from './request.ts';

export type Obstacle =
  | { by: 'data'; request: Request; bytes: number }
  | { by: 'segments'; request: Request; regions: number[] }
  | { by: 'early' | 'maxpin'; bytes: number }
  | { by: 'maxuproc' | 'nproc'; uid: number }
  | { by: 'npskill' | 'capabilities' };

export class Refusal extends UserError {
  readonly obstacle: Obstacle;

  constructor(message: string, obstacle: Obstacle) {
    super(message);
    this.obstacle = obstacle;
  }
}
