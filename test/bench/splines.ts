/** With splines, a gear should give one true flank for any seed, in time that is in step with its points. */
import { curveAt, stepsAlong } from '../../solver/geometry/b-spline.ts';
import { reconstructProfiles } from '../../solver/reconstruct/reconstruct-profiles.ts';
import { gear, scanTraces } from '../support/freeform-sections.ts';

const SEEDS = 5;
const SIZES = [20_000, 200_000];
/** Ten times the points, and room for the timer's scatter. */
const LIMIT = 13;
/** In noises, from the true curve. */
const LARGEST_ERROR = 0.5;

function measure(design) {
  const options = [
    ...Array.from({ length: SEEDS }, (_, at) => ({
      seed: at + 2,
      turn: at,
      points: 400 * design.teeth,
    })),
    ...SIZES.map((points) => ({ points })),
  ];
  const runs = options.map((each) => {
    const { cloud, noise, errorAt } = scanTraces(gear(design), each);
    const before = process.cpuUsage();
    const { freeforms } = reconstructProfiles(cloud, { splines: true }).result;
    const milliseconds = process.cpuUsage(before).user / 1000;
    const copies = freeforms.flatMap((flank) => flank.copies);
    const errors = copies.flatMap((copy) =>
      stepsAlong(copy, 10).map((t) => errorAt(curveAt(copy, t)[0])),
    );
    const right = freeforms.length === 1 && copies.length === 2 * design.teeth;
    return { milliseconds, right, error: Math.max(...errors) / noise };
  });
  const [small, large] = runs.slice(SEEDS).map(({ milliseconds }) => milliseconds);
  const right = runs.filter((run) => run.right).length;
  const worst = Math.max(...runs.map(({ error }) => error));
  return {
    name: `${design.teeth} teeth: 200,000 points (${large.toFixed(0)} ms) / 20,000 (${small.toFixed(0)} ms)`,
    ratio: large / small,
    limit: LIMIT,
    accuracy: `${right} of ${runs.length} scans right, at most ${worst.toFixed(2)} σ from the truth`,
    accurate: right === runs.length && worst <= LARGEST_ERROR,
  };
}

export const run = () => [{ teeth: 20, fillet: 0.6 }, { teeth: 48 }].map(measure);
