import { expect, test } from 'vitest';
import { nodeHost } from '../node/host.ts';
import { temporaryPartition } from '../partition/open.ts';
import { Session } from '../shell/session.ts';
import { greetingOf } from './greeting.ts';

test.each([{ machine: 'ibm-doc' }, { machine: 'aix7-small' }, { level: '7.3', memory: '2G' }])(
  'the suggested program makes %o page within half a minute, and is not killed',
  async (options) => {
    const partition = await temporaryPartition(nodeHost, options);
    const [command] = /sim start.*touch=\d+/.exec(greetingOf(partition, []).join('\n'));
    const commands = `${command} >&2; sleep 30; sim why --json`;
    const { stdout } = await new Session(partition).run(commands, new AbortController().signal);
    expect(JSON.parse(stdout).finding).toBe('overcommitted');
  },
);
