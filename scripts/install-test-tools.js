/** Installs the programs that the tests drive: a browser, and independent readers of our exports. */
import { attempt } from './run.js';

const works = (program, ...args) => attempt(program, args, { stdio: 'ignore' });
const hasModule = (name) =>
  works('/usr/bin/python3', '-c', `import importlib.util as u; assert u.find_spec("${name}")`);

const isPresent = {
  chromium: () => works('chromium', '--version'),
  'python3-ezdxf': () => hasModule('ezdxf'),
  'python3-gmsh': () => hasModule('gmsh'),
};

function apt(...args) {
  const command = ['env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-qq', ...args];
  if (process.getuid() !== 0) command.unshift('sudo', '--non-interactive');
  return attempt(command[0], command.slice(1), { stdio: ['ignore', 'ignore', 'inherit'] });
}

const findMissing = () => Object.keys(isPresent).filter((name) => !isPresent[name]());

let missing = findMissing();
if (missing.length && works('apt-get', '--version')) {
  console.error(`Installing ${missing.join(', ')}…`);
  apt('update');
  apt('install', '--yes', '--no-install-recommends', '-o', 'DPkg::Lock::Timeout=120', ...missing);
  missing = findMissing();
}
if (missing.length) {
  console.error(`Could not install ${missing.join(', ')}. Some tests need them.`);
  if (process.env.CI) process.exit(1);
}
