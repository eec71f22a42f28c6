// What Perl and Python load first, so that a script which asks them for the system or the time is told the machine's.
import { CLOCK, DRIFT, OWN } from './layout.ts';

export const LIBRARY = `${OWN}/lib`;

const PERL = `package Aixsim;
$^O = 'aix';
sub now () { open(my $file, '<', '${CLOCK}') or die "${CLOCK}: $!"; local ($., $/); int <$file> }
$^T = now;
require Config;
require POSIX;
(tied %Config::Config)->{osname} = 'aix';
{ local $^W; *POSIX::uname = sub { local ($?, @ENV{qw(PATH ENV BASH_ENV)}) = (0, '/usr/bin', '', ''); split ' ', qx(/usr/bin/uname -a) } }
sub dated {
  my @fields = @_ or return;
  return 1 unless wantarray;
  local ($., $_, $!);
  local $/ = "\\n";
  open(my $file, '<', '${DRIFT}') or return @fields;
  for my $step (<$file>) {
    my ($from, $ahead) = split ' ', $step;
    $_[$_] >= $from / 1000 and $fields[$_] = $_[$_] + $ahead / 1000 for 8 .. 10;
  }
  $_ = int for @fields[8 .. 10];
  @fields;
}
# Nothing can stand in for -M, -A and -C.
END {
  local ($., $_, $?, $!);
  -s '${DRIFT}' && -f $0 && open(my $script, '<', $0) or return;
  warn "perl: warning: -M, -A and -C do not follow --speed; stat does\\n" if grep /^[^#]*(?<![\\w-])-[MAC] *[\\$_"'(]/, <$script>;
}
# Whole seconds of the host are too coarse, and only Time::HiRes has more.
if (eval { require Time::HiRes }) {
  *CORE::GLOBAL::stat = sub (;*) {
    my $name = @_ ? $_[0] : $_;
    return dated(CORE::stat(_)) if $name eq '_';
    my $handle = !ref $name && $name =~ /^\\w+$/ && \${caller() . '::'}{$name};
    dated(Time::HiRes::stat(ref \\$handle eq 'GLOB' && defined fileno $handle ? \\*$handle : $name));
  };
}
*CORE::GLOBAL::time = \\&now;
*CORE::GLOBAL::localtime = sub (;$) { CORE::localtime(@_ ? $_[0] : now) };
*CORE::GLOBAL::gmtime = sub (;$) { CORE::gmtime(@_ ? $_[0] : now) };
*CORE::GLOBAL::sleep = sub (;$) {
  return CORE::sleep unless @_;
  local ($?, @ENV{qw(PATH ENV BASH_ENV)}) = (0, '/usr/bin', '', '');
  my ($seconds) = int($_[0]) =~ /^(\\d+)$/ or return 0;
  system('/usr/bin/sleep', $seconds) if $seconds;
  $seconds;
};
1;
`;

const PYTHON = `import os, sys, time

def _ask(*words):
    import subprocess
    return subprocess.check_output(words, universal_newlines=True).split()

def _become_aix():
    # These choose their code by the platform's name, and must choose the host's.
    import platform, sysconfig
    sysconfig.get_config_vars()
    try:
        import ctypes.util, uuid
    except ImportError:
        pass
    sys.platform, platform._uname_cache = 'aix', None
    names, sysconf, sleep, result = [], os.sysconf, time.sleep, type(os.uname())

    def uname():
        names[:] = names or _ask('/usr/bin/uname', '-a')
        return result(names[:5])

    def configured(name):
        label = {'SC_PHYS_PAGES': 'memory', 'SC_AVPHYS_PAGES': 'free'}.get(name)
        if not label:
            return sysconf(name)
        words = _ask('/usr/bin/vmstat', '-v')
        return int(words[words.index(label) - 1])

    def wait(seconds):
        # Shorter waits are a library's polling.
        sleep(seconds) if seconds < 1 else _ask('/usr/bin/sleep', str(seconds))

    def now():
        with open('${CLOCK}') as file:
            return float(file.read())

    def dated(read):
        def convert(path):
            host = read(path)
            with open('${DRIFT}') as file:
                steps = [line.split() for line in file if line.endswith('\\n')]
            return host + ([0] + [float(ahead) for start, ahead in steps if int(start) <= host * 1000])[-1] / 1000
        return convert

    os.path.getmtime, os.path.getctime, os.path.getatime = map(dated, [os.path.getmtime, os.path.getctime, os.path.getatime])
    os.uname, os.sysconf, time.sleep, time.time = uname, configured, wait, now

# Ansible's controller stays as it is. Its modules see AIX.
if not any(os.path.basename(word).startswith('ansible') for word in getattr(sys, 'orig_argv', [])[1:2]):
    _become_aix()
`;

export const PRELOADED = { [`${LIBRARY}/Aixsim.pm`]: PERL, [`${LIBRARY}/sitecustomize.py`]: PYTHON };
