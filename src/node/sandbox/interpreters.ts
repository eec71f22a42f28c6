// What Perl and Python load first, so that a script which asks them for the system or the time is told the machine's.
import { CLOCK, OWN } from './layout.ts';

export const LIBRARY = `${OWN}/lib`;

const PERL = `package Aixsim;
$^O = 'aix';
sub now () { open(my $file, '<', '${CLOCK}') or die "${CLOCK}: $!"; local ($., $/); int <$file> }
$^T = now;
require Config;
require POSIX;
(tied %Config::Config)->{osname} = 'aix';
{ local $^W; *POSIX::uname = sub { local ($?, @ENV{qw(PATH ENV BASH_ENV)}) = (0, '/usr/bin', '', ''); split ' ', qx(/usr/bin/uname -a) } }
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

    os.uname, os.sysconf, time.sleep, time.time = uname, configured, wait, now

# Ansible's controller stays as it is. Its modules see AIX.
if not any(os.path.basename(word).startswith('ansible') for word in getattr(sys, 'orig_argv', [])[1:2]):
    _become_aix()
`;

export const PRELOADED = { [`${LIBRARY}/Aixsim.pm`]: PERL, [`${LIBRARY}/sitecustomize.py`]: PYTHON };
