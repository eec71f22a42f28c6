// `lab` inside the shell. The experiments are loaded only when one is run.
import type { Command } from '../commands/command.ts';

export const LAB_SYNOPSIS = [
  'cluster --pages 32 (--access 4,28,16 | --trace FILE) [--superpage 512]',
  'mmap-miss --file 20G --pattern random|sequential|stride:N',
  '          [--memory 8G] [--read-ahead 8M] [--touch 1%]',
  'pageout [--memory 128M] [--seconds 1200] [--load 110%] [--log OUT.csv]',
  '        [--changes halve,front,parity,period] [--emulate-referenced] [--force]',
  'compare --frames N (--trace FILE | --workload loop|hot-scan|db-backup)',
  '        [--policies opt,lru,fifo,aix,freebsd,fat-chance] [--set NAME=VALUE]',
];

export const LAB_MANUAL = `Page-level models of how FreeBSD and Linux choose what to read and what to evict. Each experiment takes --json and --seed.
cluster compares FreeBSD's two ways of reading around a fault. mmap-miss runs Linux's read-around with and without two patches. pageout runs FreeBSD's page daemon beside its FAT CHANCE variant. compare puts one list of accesses through six replacement policies, AIX's lrud among them.
A trace has a page number on each line, with R or W after it if you like; or it is the output of valgrind --tool=lackey --trace-mem=yes.`;

export const labCommand: Command = {
  name: 'lab',
  synopsis: LAB_SYNOPSIS,
  summary: "run FreeBSD's and Linux's paging policies beside AIX's",
  manual: `${LAB_MANUAL} A trace that is not on the simulated machine is read from the host.`,
  complete: (words) => (words.length === 0 ? ['cluster', 'mmap-miss', 'pageout', 'compare'] : []),
  async run(context) {
    const { files, shell, signal } = context;
    const { host } = context.partition;
    const run = async (): Promise<string> => {
      const [{ runLab }, { hostTextStream }] = await Promise.all([
        import('./lab.ts'),
        import('../input/text-stream.ts'),
      ]);
      return runLab(context.args, {
        time: host.time,
        signal,
        progress: shell.progress,
        read: (path, progress) =>
          files.find(path) || path === '-' ? [files.read(path)] : hostTextStream(host, path, progress),
        log: (path) => (text) => files.write(path, text),
      });
    };
    await context.out(await context.hold(run()));
  },
};
