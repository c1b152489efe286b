/** The `solve` stage works on moments, so a hundred times the points should cost it nothing. */
import { examples } from '../../resources/examples/index.ts';
import { fitModel } from '../../solver/fit/fit.ts';
import { rmsOf } from '../support/deviations.ts';

const SIZES = [10_000, 1_000_000];
const REPEATS = 9;
/** Allows for an iteration more or fewer, and for the timer's scatter over a few milliseconds. */
const LIMIT = 1.5;

function measure({ id, generate }) {
  const points = generate().labels.length;
  const scans = SIZES.map((size) => generate({ density: size / points }));
  const quickest = SIZES.map(() => Infinity);
  let result;
  // The sizes take turns, so that both meet the same compiled code and the same load.
  for (let repeat = 0; repeat < REPEATS; repeat++) {
    scans.forEach(({ cloud, labels, model }, index) => {
      result = fitModel(cloud, labels, model);
      quickest[index] = Math.min(quickest[index], result.timings.solve);
    });
  }
  const [small, large] = quickest;
  const againstTruth = result.rms / rmsOf(scans[1], scans[1].truth);
  return {
    name: `${id}: 1,000,000 points (${large.toFixed(1)} ms) / 10,000 (${small.toFixed(1)} ms)`,
    ratio: large / small,
    limit: LIMIT,
    accuracy: `rms ${againstTruth.toFixed(6)} of the truth's`,
    accurate: result.status === 'converged' && againstTruth <= 1,
  };
}

export const run = () => examples.map(measure);
