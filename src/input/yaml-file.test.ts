import { expect, test } from 'vitest';
import { nodeHost } from '../node/host.ts';
import { parseDrill } from '../practice/drill-file.ts';
import { machineFileSchema } from '../store/machine-schema.ts';
import { readApplication } from './application-file.ts';
import { readYaml } from './yaml-file.ts';

const machine = (text) => readYaml('m.yaml', text, machineFileSchema).value;

test.each([
  '```\ncpus: 3\n```\n',
  '\n```yaml file=m.yaml\r\ncpus: 3\r\n```\r\n\r\n',
  '# mine\n~~~yml\n---\ncpus: 3\n~~~',
  '````json\n{ "cpus": 3, "description": null }\n````',
  '  ```yaml\n  ---\n  cpus: 3\n  ```',
  '```yaml\ncpus: 3\n',
  'description:\ncpus: 3\nHostname: ~\ntunables:\nworkloads:\n  # - heap size=1G\n',
])('the machine file %j gives three CPUs and nothing else', (text) => {
  expect(machine(text)).toEqual({ cpus: 3 });
});

test.each([
  ['```yaml\ncpus: 3\ncpu: 4\n```', 'line 3, field cpu: there is no such field'],
  ['```\ncpus: 3\n```\nmemory: 8G', 'line 4: this is outside the Markdown fence'],
  ['Try this:\n```\ncpus: 3\n```', 'line 1: this is outside the Markdown fence'],
  ['descripton:', 'there is no such field'],
  ['tunables:\n  minfree:', 'line 2, field tunables.minfree: it is empty'],
  ['pagingSpaces:\n  - name: hd6\n    size:', 'field pagingSpaces.0.size: it is empty'],
])('the machine file %j is refused', (text, message) => {
  expect(() => machine(text)).toThrow(message);
});

test('an application may have a fence and empty fields', () => {
  const text = '```yaml\ndescription:\noptions:\nprocesses:\n- program: a\n  count:\n  run: heap size=1M\n```';
  expect(readApplication('a.yaml', text)).toEqual({ processes: [{ program: 'a', run: 'heap size=1M' }] });
});

test('so may a drill, and a fence in its ticket stays', () => {
  const text = [
    '```yaml\ntitle: a\nticket: |\n  ```\n  vmstat\n  ```\nhints:\nsetup:\nwrong:',
    'machine: { memory: 128M, description: }',
    "solution: { commands: ':', why: nothing }\ncheck:\n  settle:\n  mustRun: {}\n```",
  ].join('\n');
  expect(parseDrill(nodeHost, 'd', 'd.yaml', text, 1)).toMatchObject({
    ticket: '```\nvmstat\n```\n',
    hints: [],
    setup: '',
    check: { settle: 120 },
  });
});
