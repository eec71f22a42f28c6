// The `drill` command, as it is outside a drill. A drill under way replaces its `run`.
import { UserError } from '../base/errors.ts';
import type { Command } from '../commands/command.ts';
import { FINDING_IDS } from '../diagnosis/certainty.ts';

const DRILL_ACTIONS = ['brief', 'hint', 'answer', 'check', 'solution'];

export const noDrill: Command = {
  name: 'drill',
  synopsis: ['brief | hint | answer Finding | check [--json] | solution'],
  summary: 'work on the drill that this shell was started with',
  manual:
    'brief shows the ticket again, and hint gives the next hint. answer takes your diagnosis. check runs a copy of the machine forward and measures it, so any fix passes that works, does no harm, and is within the budget. solution shows one such fix.',
  complete: ([action]) => (action === 'answer' ? FINDING_IDS : DRILL_ACTIONS),
  run: () => Promise.reject(new UserError('no drill is under way; from your own shell, run aixsim drill list')),
};
