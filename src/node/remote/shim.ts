// What a command file runs: shim.cjs SOCKET COMMAND [ARGUMENT…]
import { call } from './call.ts';

const [path, ...words] = process.argv.slice(2);
const whenAbsent = 'no simulated machine is running; start one with aixsim serve';
void call(path, { type: 'words', words }, words[0], whenAbsent).then((status) => process.exit(status));
