import type { Context } from '../command.ts';
import { type Flags, misuse } from '../flags.ts';

/** What each flag was given. The name after -L, -x or -h is optional, so it arrives as an operand. */
export function requestsOf(context: Context, { tokens }: Flags): { flag: string; name?: string }[] {
  const requests: { flag: string; name?: string }[] = [];
  for (const { flag, value } of tokens) {
    const last = requests.at(-1);
    if (flag && !'prFyK'.includes(flag)) requests.push({ flag, name: value });
    else if (!flag && last && 'Lxh'.includes(last.flag) && last.name === undefined) last.name = value;
    else if (!flag) throw misuse(context, `Unexpected parameter: ${value}`);
  }
  return requests;
}
