/** `nfold points` as a whole process, writing PLY, against scikit-image and against itself. */
import { spawnSync } from 'node:child_process';
import { closeSync, existsSync, mkdtempSync, openSync, readSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { referenceFolder } from '../support/reference-data.ts';

const PYTHON = '/usr/bin/python3';
const NFOLD = process.env.NFOLD_BIN ?? join(import.meta.dirname, '../../bin/nfold.js');
const BASELINE = join(referenceFolder, 'peers/iso50.py');
const REPEATS = 3;
const MEMORY_LIMIT_BYTES = 1.5e9;
/** In voxels, as for the phantoms. */
const MEAN_LIMIT = 0.05;
const RMS_LIMIT = 0.1;
const REPORT_USAGE = `data:text/javascript,import { isMainThread } from 'node:worker_threads';
  if (isMainThread) process.on('exit', () => console.error(JSON.stringify(process.resourceUsage())))`;

function execute(program, ...args) {
  const started = performance.now();
  const { status, stdout, stderr } = spawnSync(program, args, { encoding: 'utf8' });
  if (status !== 0) throw new Error(`${program} failed: ${stderr}`);
  return { seconds: (performance.now() - started) / 1000, stdout, stderr };
}

function surface(volume, output, ...flags) {
  const args = [
    '--import',
    REPORT_USAGE,
    NFOLD,
    'points',
    volume,
    '-o',
    output,
    '--voxel',
    '1',
    '--json',
  ];
  const { seconds, stdout, stderr } = execute(process.execPath, ...args, ...flags);
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(stderr.trim().split('\n').at(-1));
  const { points } = JSON.parse(stdout);
  return { seconds, points, bytes: 1024 * maxRSS, processor: (userCPUTime + systemCPUTime) / 1e6 };
}

/** Of the upright holes of drilled-block.py, away from its faces, from a sample of the points. */
function accuracyOf(path, side) {
  const rowBytes = 3 * 8 + 3 * 4;
  const [file, { size }] = [openSync(path, 'r'), statSync(path)];
  const row = Buffer.alloc(rowBytes);
  const errors = [];
  const stride = rowBytes * Math.ceil(size / rowBytes / 100_000);
  for (let at = size - rowBytes; at > 1000; at -= stride) {
    readSync(file, row, 0, rowBytes, at);
    const point = [0, 8, 16].map((offset) => row.readDoubleLE(offset));
    const error = Math.hypot(...point.slice(0, 2).map((value) => (value % 96) - 47.7)) - 10.3;
    const within = point.every((value) => value > 16 && value < side - 17);
    if (within && Math.abs(error) < 3) errors.push(error);
  }
  closeSync(file);
  const mean = errors.reduce((sum, error) => sum + error, 0) / errors.length;
  const rms = Math.sqrt(errors.reduce((sum, error) => sum + error ** 2, 0) / errors.length);
  return {
    accuracy: `holes off by ${mean.toFixed(3)} voxel, rms ${rms.toFixed(3)}`,
    accurate: Math.abs(mean) <= MEAN_LIMIT && rms <= RMS_LIMIT,
  };
}

const quickest = (runs) => runs.reduce((best, next) => (next.seconds < best.seconds ? next : best));
const timed = ({ seconds, processor }) =>
  `${seconds.toFixed(2)} s, ${processor.toFixed(2)} s of CPU`;
const megabytes = ({ bytes }) => `${Math.round(bytes / 1e6)} MB`;
const millions = ({ points }) => `${(points / 1e6).toFixed(1)} million points`;

function measure(folder) {
  const [volume, output] = [join(folder, 'block.tif'), join(folder, 'block.ply')];
  const generate = (side) =>
    execute(PYTHON, join(import.meta.dirname, 'drilled-block.py'), volume, side, side);
  const accuracy = (side) => accuracyOf(output, side);
  const rows = [];

  generate(384);
  const [ours, theirs] = [[], []];
  for (let repeat = 0; repeat < REPEATS; repeat++) {
    ours.push(surface(volume, output));
    if (existsSync(BASELINE))
      theirs.push(JSON.parse(execute(PYTHON, BASELINE, volume).stdout).ms / 1000);
  }
  const small = quickest(ours);
  if (theirs.length > 0) {
    const baseline = Math.min(...theirs);
    const name = `384³, ${millions(small)} (${timed(small)}) / scikit-image (${baseline.toFixed(2)} s)`;
    rows.push({ name, ratio: small.seconds / baseline, limit: 1 / 1.5, ...accuracy(384) });
  } else console.error('Skipping the comparison with scikit-image: the reference data is absent.');

  generate(960);
  const large = surface(volume, output, '--max-points', '50000000');
  const tenfold = (10 * small.points) / large.points;
  const scaling = { limit: 12, ...accuracy(960) };
  rows.push(
    {
      name: `time for 10× the points, from ${millions(large)} (${timed(large)})`,
      ratio: (tenfold * large.seconds) / small.seconds,
      ...scaling,
    },
    {
      name: `memory for 10× the points (${megabytes(large)} / ${megabytes(small)})`,
      ratio: (tenfold * large.bytes) / small.bytes,
      ...scaling,
    },
  );

  generate(1024);
  const huge = surface(volume, output);
  const name = `1024³, ${millions(huge)} (${megabytes(huge)}, ${timed(huge)}) / 1.5 GB`;
  return [...rows, { name, ratio: huge.bytes / MEMORY_LIMIT_BYTES, limit: 1, ...accuracy(1024) }];
}

/** Needs Debian's python3-skimage and python3-tifffile, and 3 GB of temporary files. */
export function run() {
  const folder = mkdtempSync(join(tmpdir(), 'nfold-bench-'));
  try {
    return measure(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
