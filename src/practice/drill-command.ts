// The `drill` command, as it is outside a drill. A drill under way replaces its `run`.
import { UserError } from '../base/errors.ts';
import type { Command } from '../commands/command.ts';
import { FINDING_IDS } from '../diagnosis/certainty.ts';
import type { Builtin } from '../shell/environment.ts';
import { builtIn } from '../store/built-in.ts';

export const DRILL_ACTIONS = ['brief', 'hint', 'answer', 'check', 'solution'];

export const noDrill: Command = {
  name: 'drill',
  synopsis: ['list [--json] | Name [--seed N]', 'brief | hint | answer Finding | check [--json] [--quick] | solution'],
  summary: 'fix a sick machine, and be graded',
  manual:
    'list shows the drills, and a name starts one, or random a drawn incident, on a machine of its own. exit brings yours back.\nbrief shows the ticket again, and hint gives the next hint. answer takes your diagnosis. check runs a copy of the machine forward and measures it, so any fix passes that works, does no harm, and is within the budget. With --quick it does not look for needless changes, which takes a run for each. solution shows one such fix.',
  complete: ([action]) => (action === 'answer' ? FINDING_IDS : DRILL_ACTIONS),
  run: () => Promise.reject(new UserError('no drill is under way; drill list shows them, and drill NAME starts one')),
};

/** `drill` in a shell: its actions go to the drill that is under way, and all else to `choose`. */
export const drillWith = (underWay: Command, choose: Builtin['run']): Builtin => ({
  ...underWay,
  complete: (words, partition) => [
    ...(underWay.complete?.(words, partition) ?? []),
    ...(words.length === 0 ? ['list', 'random', ...builtIn(partition.host, 'drills').keys()] : []),
  ],
  run: (context) => (DRILL_ACTIONS.includes(context.args[0]) ? underWay.run(context) : choose(context)),
});
