/** The whole of `reconstruct`, in a new process, against CGAL's normals and detection alone. */
import { readFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { parts } from '../support/parts/index.ts';
import { seededRandom } from '../../shared/random.ts';
import { reconstruct } from '../../solver/reconstruct/reconstruct.ts';
import { writePoints } from '../../solver/formats/write-points.ts';
import { meanOverlap } from '../support/overlap.ts';
import { randomPose } from '../support/pose.ts';
import { designs, scanDesign } from '../support/symmetric-parts.ts';
import { matchSymmetries } from '../support/symmetry-match.ts';
import { inScratchFolder, nfold, peer, runForJson } from './peers.ts';

const REPEATS = 5;
const SEEDS = [1, 2, 3];
/** CGAL's distance, gap and fewest points, tuned for these parts. */
const CGAL_SETTINGS = ['0.1', '1.5', '100'];
const LARGEST_ANGLE = 0.025;
const LEAST_OVERLAP = 0.96;

const posed = (seed, more) => ({ seed, pose: randomPose(seededRandom(seed), 3), ...more });
const median = (runs) => runs.toSorted((a, b) => a.ms - b.ms)[runs.length >> 1];

async function writeFlange(folder, points) {
  const scan = parts[0].generate(posed(1, { points }));
  const path = join(folder, `flange-${points}.csv`);
  await writeFile(path, writePoints('csv', scan.cloud, {}));
  return { ...scan, path };
}

function timed({ path, symmetries }) {
  const { output, peakBytes } = nfold('reconstruct', path);
  const { missed, extra } = matchSymmetries(output.findings.symmetries, symmetries);
  const right = missed + extra === 0 && output.primitives.length === 10;
  return { ms: output.timings.total - output.timings.read, peakBytes, right };
}

async function speedRows(folder) {
  const scan = await writeFlange(folder, 60_000);
  const [program, labelFile] = [peer('cgal_ransac'), join(folder, 'labels.txt')];
  const pairs = Array.from({ length: REPEATS }, () => [
    timed(scan),
    runForJson(program, scan.path, ...CGAL_SETTINGS, labelFile),
  ]);
  const [ours, cgal] = [0, 1].map((side) => median(pairs.map((pair) => pair[side])));
  const theirs = meanOverlap(scan.labels, readFileSync(labelFile, 'utf8').split('\n').map(Number));
  const overlap = meanOverlap(scan.labels, reconstruct(scan.cloud).labels);
  const large = timed(await writeFlange(folder, 600_000));
  const scaled = {
    limit: 12,
    accuracy: 'the true group, 10 base primitives',
    accurate: large.right,
  };
  return [
    {
      name: `flange of 60,000 points (${ours.ms.toFixed(0)} ms) / CGAL (${cgal.ms.toFixed(0)} ms)`,
      ratio: ours.ms / cgal.ms,
      limit: 1,
      accuracy: `IoU ${overlap.toFixed(3)}, CGAL ${theirs.toFixed(3)}`,
      accurate: ours.right && overlap >= LEAST_OVERLAP,
    },
    { name: 'ten times the points: time', ratio: large.ms / ours.ms, ...scaled },
    { name: 'ten times the points: memory', ratio: large.peakBytes / ours.peakBytes, ...scaled },
  ];
}

function accuracyRow(name, generators) {
  const outcomes = generators.flatMap((generate) =>
    SEEDS.map((seed) => {
      const scan = generate(posed(seed));
      const { labels, result } = reconstruct(scan.cloud);
      const match = matchSymmetries(result.findings.symmetries, scan.symmetries);
      return { ...match, overlap: meanOverlap(scan.labels, labels) };
    }),
  );
  const right = outcomes.filter(({ missed, extra }) => missed + extra === 0).length;
  const overlap = outcomes.reduce((sum, each) => sum + each.overlap, 0) / outcomes.length;
  const degrees = Math.max(...outcomes.map((each) => each.degrees));
  return {
    name: `${name}: worst symmetry (${degrees.toFixed(3)}°) / ${LARGEST_ANGLE}°`,
    ratio: degrees / LARGEST_ANGLE,
    limit: 1,
    accuracy: `the true group in ${right} of ${outcomes.length}, IoU ${overlap.toFixed(3)}`,
    accurate: right === outcomes.length && overlap >= LEAST_OVERLAP,
  };
}

export const run = async () => [
  ...(await inScratchFolder(speedRows)),
  accuracyRow(
    'bundled parts',
    parts.map(({ generate }) => generate),
  ),
  accuracyRow(
    'harder parts',
    Object.keys(designs).map((name) => (options) => scanDesign(name, options)),
  ),
];
