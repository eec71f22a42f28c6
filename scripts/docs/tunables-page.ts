import { catalogue } from '../../src/tunables/catalogue.ts';
import { modellingOf, purposeOf } from '../../src/tunables/help.ts';
import { LEVEL_NAMES } from '../../src/tunables/levels.ts';

export function tunablesPage() {
  const sections = ['vmo', 'ioo', 'schedo'].map((command) => {
    const found = LEVEL_NAMES.flatMap((level) => catalogue(level, command).map((tunable) => ({ ...tunable, level })));
    const tunables = [...new Set(found.map(({ name }) => name))].sort().map((name) => {
      const versions = found.filter((tunable) => tunable.name === name && tunable.visibility !== 'hidden');
      const levels = [...new Set([versions[0].level, versions.at(-1).level])].join('–');
      return { name, levels, modelling: modellingOf(versions[0]), purpose: purposeOf(versions[0]) };
    });
    const rows = tunables
      .filter(({ modelling }) => modelling !== 'stored')
      .map((one) => `| \`${one.name}\` | ${one.levels} | ${one.modelling} | ${one.purpose} |`);
    const stored = tunables.filter(({ modelling }) => modelling === 'stored').map(({ name }) => `\`${name}\``);
    return `## ${command}\n\n| Tunable | Levels | Status | Meaning |\n|---|---|---|---|\n${rows.join('\n')}\n\nStored, and not modelled: ${stored.join(', ')}.\n`;
  });
  return `# Tunables

\`npm run docs\` writes this page from the catalogue. A *modelled* tunable changes what the machine does, and a test shows it. A *derived* one is worked out from the machine. The rest are checked, listed and stored, and have no effect. \`vmo -L NAME\` gives the default and range on your level.

${sections.join('\n')}`;
}
