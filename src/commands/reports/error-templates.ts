// What errpt prints for each kind of entry.
import { right } from '../../base/text.ts';
import type { LogEntry } from '../../partition/boot-log.ts';

interface Template {
  id: string;
  type: 'PERM' | 'TEMP' | 'INFO';
  class: 'S' | 'O';
  resource: string;
  description: string;
  /** The sections of -a that follow the description, each a heading and its lines. */
  sections: string[][];
}

const actions = (...words: string[]): string[] => ['Recommended Actions', ...words].map((line) => `\t${line}`);

const PAGING_SPACE: Omit<Template, 'id' | 'description'> = {
  type: 'PERM',
  class: 'S',
  resource: 'SYSVMM',
  sections: [
    ['Probable Causes', 'SYSTEM RUNNING OUT OF PAGING SPACE'],
    [
      'Failure Causes',
      'INSUFFICIENT PAGING SPACE DEFINED FOR THE SYSTEM',
      'PROGRAM USING EXCESSIVE AMOUNT OF PAGING SPACE',
    ],
    actions('DEFINE ADDITIONAL PAGING SPACE', 'REDUCE PAGING SPACE REQUIREMENTS OF PROGRAM(S)'),
  ],
};
const ERRDEMON = { type: 'TEMP', class: 'O', resource: 'errdemon' } as const;

export const TEMPLATES: Record<LogEntry['label'], Template> = {
  PGSP_KILL: { ...PAGING_SPACE, id: 'C5C09FFA', description: 'SOFTWARE PROGRAM ABNORMALLY TERMINATED' },
  PGSP_ASSERT: { ...PAGING_SPACE, id: '00000000', description: 'SYSTEM HALTED: OUT OF PAGING SPACE' },
  ERRLOG_OFF: {
    ...ERRDEMON,
    id: '192AC071',
    description: 'ERROR LOGGING TURNED OFF',
    sections: [
      ['Probable Causes', 'ERRSTOP COMMAND'],
      ['User Causes', 'ERRSTOP COMMAND'],
      actions('RUN ERRDEAD COMMAND', 'TURN ERROR LOGGING ON'),
    ],
  },
  ERRLOG_ON: {
    ...ERRDEMON,
    id: '9DBCFDEE',
    description: 'ERROR LOGGING TURNED ON',
    sections: [
      ['Probable Causes', 'ERRDEMON STARTED AUTOMATICALLY'],
      ['User Causes', '/USR/LIB/ERRDEMON COMMAND'],
      actions('NONE'),
    ],
  },
  REBOOT_ID: {
    id: '2BFA76F6',
    type: 'TEMP',
    class: 'S',
    resource: 'SYSPROC',
    description: 'SYSTEM SHUTDOWN BY USER',
    sections: [
      ['Probable Causes', 'SYSTEM SHUTDOWN'],
      [
        'Detail Data',
        ...['USER ID', '0=SOFT IPL 1=HALT 2=TIME REBOOT', 'TIME TO REBOOT (FOR TIMED REBOOT ONLY)'].flatMap((name) => [
          name,
          right(0, 12),
        ]),
      ],
    ],
  },
  TUNE_RESTRICTED: {
    id: 'D221BD55',
    type: 'INFO',
    class: 'O',
    resource: 'perftune',
    description: 'RESTRICTED TUNABLES MODIFIED AT REBOOT',
    sections: [['Probable Causes', 'SYSTEM TUNING'], actions('SEE /etc/tunables/lastboot.log')],
  },
  RMCD_INFO_0_ST: {
    id: 'A6DF45AA',
    type: 'INFO',
    class: 'O',
    resource: 'RMCdaemon',
    description: 'The daemon is started.',
    sections: [['Probable Causes', 'The Resource Monitoring and Control daemon has been started.'], actions('None')],
  },
};
