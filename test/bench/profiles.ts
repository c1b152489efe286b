/** Reconstructing a section should take time in step with its points, and be right for any seed. */
import { dovetail } from '../../resources/examples/dovetail.ts';
import { spline } from '../../resources/examples/spline.ts';
import { squares } from '../../resources/examples/squares.ts';
import { reconstructProfiles } from '../../solver/reconstruct/reconstruct-profiles.ts';
import {
  describeSymmetries,
  errorOf,
  scanSection,
  sections,
  segmentCount,
} from '../support/sections.ts';

const SEEDS = 10;
const SIZES = [20_000, 200_000];
/** Ten times the points, and room for the timer's scatter. */
const LIMIT = 13;
/** In noises, from the true curve. */
const LARGEST_ERROR = 0.25;

const cases = [
  ['squares', squares, 'rotation4 translation translation'],
  ['dovetail', dovetail, 'mirror'],
  ['spline', spline, 'mirror rotation56'],
  ['hub', sections.hub, 'mirror rotation24 rotation6'],
];

function measure([name, design, symmetries]) {
  const options = [
    ...Array.from({ length: SEEDS }, (_, seed) => ({ seed, each: 30 })),
    ...SIZES.map((points) => ({ points })),
  ];
  const runs = options.map((each) => {
    const scan = scanSection(design, each);
    const before = process.cpuUsage();
    const found = reconstructProfiles(scan.cloud);
    const milliseconds = process.cpuUsage(before).user / 1000;
    const right =
      describeSymmetries(found.model.symmetries) === symmetries &&
      segmentCount(found.model) === scan.segments;
    return { milliseconds, right, error: errorOf(scan, found) / scan.noise };
  });
  const [small, large] = runs.slice(SEEDS).map(({ milliseconds }) => milliseconds);
  const right = runs.filter((run) => run.right).length;
  const worst = Math.max(...runs.map(({ error }) => error));
  return {
    name: `${name}: 200,000 points (${large.toFixed(0)} ms) / 20,000 (${small.toFixed(0)} ms)`,
    ratio: large / small,
    limit: LIMIT,
    accuracy: `${right} of ${runs.length} scans right, at most ${worst.toFixed(2)} σ from the truth`,
    accurate: right === runs.length && worst <= LARGEST_ERROR,
  };
}

export const run = () => cases.map(measure);
