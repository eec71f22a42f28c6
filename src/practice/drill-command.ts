// The `drill` command, as it is outside a drill. A drill under way replaces its `run`.
import { UserError } from '../base/errors.ts';
import type { Command } from '../commands/command.ts';

export const DRILL_ACTIONS = ['brief', 'hint', 'check', 'solution'] as const;

export const noDrill: Command = {
  name: 'drill',
  synopsis: [DRILL_ACTIONS.join(' | ')],
  summary: 'work on the drill that this shell was started with',
  manual:
    'brief shows the ticket again, and hint gives the next hint. check runs a copy of the machine forward and measures it, so any fix that works passes. solution shows one such fix.',
  complete: () => [...DRILL_ACTIONS],
  run: () => Promise.reject(new UserError('no drill is under way; from your own shell, run aixsim drill list')),
};
