/** Aligns a nominal to an unlabelled scan, assigns the points, fits, and compares. */
import { pointCount, UNASSIGNED, type Cloud, type Labels } from '../../../shared/cloud.ts';
import { listed } from '../../../shared/counted.ts';
import { InputError } from '../../../shared/errors.ts';
import type { PrimitiveGeometry, SymmetryGeometry } from '../../../shared/geometry.ts';
import {
  invert,
  moveGeometry,
  reflects,
  toMatrix,
  type Isometry,
} from '../../../shared/isometry.ts';
import type { Model } from '../../../shared/model.ts';
import type { Reconstruction } from '../../../shared/operations.ts';
import type { Progress } from '../../../shared/progress.ts';
import type { FitResult } from '../../../shared/result.ts';
import { median } from '../../../shared/statistics.ts';
import { addScaled, basisAcross, to3D } from '../../../shared/vector.ts';
import { measureDeviations } from '../../fit/deviations.ts';
import { fitModel } from '../../fit/fit.ts';
import { modelOf, narrowedTo } from '../../fit/model-of.ts';
import type { Surface } from '../../geometry/surface.ts';
import { surfacesByLabel } from '../../geometry/surfaces/index.ts';
import { pick, randomIndices, thinned } from '../../math/sampling.ts';
import { sumOf } from '../../math/statistics.ts';
import { segmentOf } from '../../scan/points/segments.ts';
import { align } from './align.ts';
import { assign, candidatesOf } from './assign.ts';
import { gapsOf, refinePose, type Datum } from './closest-points.ts';
import { compare } from './compare.ts';
import { Locator } from './locator.ts';
import type { Nominal } from './nominal.ts';
import { coarsen } from './poses.ts';

/** A face is found if it is within this share of the scan's spread from its nominal. */
const REACH = 0.03;
const ASSIGNMENTS = 3;
const FEWEST_POINTS = { scan: 12, copy: 3, 2: 5, 3: 15 };
/** With under the `least` share of the scan on it, a nominal is of another part; under `usual`, in doubt. */
const MATCHED = { least: 0.3, usual: 0.8 };
const NAMED = 8;

function moved(model: Model, motion: Isometry): Model {
  return {
    ...model,
    symmetries: model.symmetries.map((each) => ({
      ...each,
      ...moveGeometry(motion, each as SymmetryGeometry),
    })),
    primitives: model.primitives.map((each) => ({
      ...each,
      ...moveGeometry(motion, each as PrimitiveGeometry),
    })),
  };
}

/** The part of a model that the scan shows. */
function seenPart(model: Model, labels: Labels, { dimension }: Cloud): Model {
  const counts = new Map<number, number>();
  for (const label of labels) counts.set(label, (counts.get(label) ?? 0) + 1);
  const count = ({ label }: { label: number }): number => counts.get(label) ?? 0;
  const primitives = model.primitives
    .map((each) => ({
      ...each,
      copies: each.copies.filter((copy) => count(copy) >= FEWEST_POINTS.copy),
    }))
    .filter(({ copies }) => sumOf(copies, count) >= FEWEST_POINTS[dimension]);
  return narrowedTo(model, primitives);
}

/**
 * The axis of the rotation that repeats most is the datum, as when a gear is inspected, provided
 * that the scan shows it well. Otherwise a few thick teeth would be explained by moving the gear.
 */
function datumsOf(result: FitResult, nominal: Model, spread: number): Datum[] {
  const repeats = (id: string): number =>
    result.primitives.flatMap(({ under, copies }) => (under.includes(id) ? copies : [])).length;
  const [axis] = result.symmetries
    .filter((each) => each.type === 'rotation')
    .filter(
      ({ undetermined, uncertainty }) =>
        undetermined.length === 0 && uncertainty.point < 3 * result.rms,
    )
    .sort((a, b) => repeats(b.id) - repeats(a.id));
  const { point, direction = [0, 0, 1] } =
    nominal.symmetries.find(({ id }) => id === axis?.id) ?? {};
  if (!axis || !point) return [];
  const ends = axis.direction ? [-spread, spread] : [0];
  return ends.flatMap((along) =>
    basisAcross(direction).map((normal) => ({
      point: addScaled(to3D(axis.point), axis.direction ?? direction, along),
      plane: { point: to3D(point), direction: normal },
    })),
  );
}

function assignedPoints({ positions }: Cloud, labels: Labels): Float64Array {
  return pick(
    positions,
    randomIndices(labels.length, 50_000).filter((index) => labels[index] !== UNASSIGNED),
  );
}

/** The points' deviations from the nominal: the mean size of all, and the mean of each segment. */
function deviationsFrom(
  faces: Surface[],
  { positions }: Cloud,
  labels: Labels,
): { mean: number; offsets: Map<number, number> } {
  const sums = new Float64Array(faces.length);
  const counts = new Float64Array(faces.length);
  let [sizes, total] = [0, 0];
  labels.forEach((label, index) => {
    if (label === UNASSIGNED) return;
    const deviation = faces[label].distanceAt(positions, index);
    sums[label] += deviation;
    counts[label]++;
    sizes += Math.abs(deviation);
    total++;
  });
  return {
    mean: sizes / total,
    offsets: new Map([...sums].map((sum, label) => [label, sum / counts[label]])),
  };
}

function warningsOf(nominal: Nominal, result: FitResult, pose: Isometry, share: number): string[] {
  const seen = new Set(result.primitives.map(({ id }) => id));
  const unseen = nominal.model.primitives.filter(({ id }) => !seen.has(id)).map(({ id }) => id);
  return [
    ...nominal.warnings,
    ...(reflects(pose) ? ['The nominal was turned over to match the scan.'] : []),
    ...(share < MATCHED.usual
      ? [
          `Only ${Math.round(100 * share)}% of the points lie on the nominal's primitives. Check that it is this part's, and in the same unit.`,
        ]
      : []),
    ...(unseen.length > 0 ? [`Not in the scan, and so not fitted: ${listed(unseen, NAMED)}.`] : []),
    ...result.warnings,
  ];
}

export function fitNominal(
  cloud: Cloud,
  nominal: Nominal,
  name: string,
  progress?: Progress,
): Reconstruction {
  const { samples } = nominal;
  if (samples.dimension !== cloud.dimension) {
    const remedy =
      cloud.dimension === 3
        ? 'Take a section of the scan, such as --section auto'
        : 'Use a DXF, or the result of a 2D fit';
    throw new InputError(
      `the nominal is ${samples.dimension}D, but the scan is ${cloud.dimension}D. ${remedy}`,
    );
  }
  if (pointCount(cloud) < FEWEST_POINTS.scan) {
    throw new InputError(`the scan has too few points to align it: ${pointCount(cloud)}`);
  }
  const locator = new Locator(samples, nominal.faces);
  const aligned = align(cloud, locator, progress);
  const working = thinned(cloud.positions, 5000);
  const { spread } = segmentOf(working);
  const reach = Math.max(REACH * spread, 6 * aligned.noise);
  const first = refinePose(
    aligned.pose,
    working,
    locator,
    [reach, reach, reach].map((width) => width / 3),
  );
  const gaps = gapsOf(first, working, locator, reach);
  const mismatch = (): never => {
    const [ours, theirs] = [working, samples.positions].map((points) =>
      (2 * segmentOf(points).spread).toPrecision(3),
    );
    throw new InputError(
      `the scan does not match it in any pose. The scan is about ${ours} mm across and the nominal ${theirs} mm; check their units`,
    );
  };
  if (gaps.filter((gap) => gap < reach / 2).length < MATCHED.least * gaps.length) mismatch();

  progress?.('Assigning the points', 0);
  const cell = Math.max(samples.spacing, 4 * median(gaps));
  const candidates = candidatesOf(cloud, first, coarsen(samples, Infinity, cell), reach);
  const placed = moved(nominal.model, invert(first));
  const faces = nominal.faces.map((face) => face.moved(invert(first)));
  let labels: Labels = new Int32Array();
  let fitted: FitResult | undefined;
  for (let round = 1; round <= ASSIGNMENTS; round++) {
    progress?.('Fitting', (round - 1) / ASSIGNMENTS);
    labels = assign(cloud, candidates, faces, { least: 1e-5 * spread, most: reach });
    const model = seenPart(placed, labels, cloud);
    if (model.primitives.length === 0) mismatch();
    fitted = fitModel(cloud, labels, model, { polish: round === ASSIGNMENTS });
    for (const [label, surface] of surfacesByLabel(fitted)) faces[label] = surface;
  }
  const result = fitted as FitResult;
  labels = measureDeviations(cloud, labels, result).labels;

  const wide = Array.from({ length: 5 }, () => 3 * reach);
  const pose = refinePose(
    first,
    assignedPoints(cloud, labels),
    locator,
    wide,
    datumsOf(result, nominal.model, spread),
  );
  const toScan = invert(pose);
  const before = deviationsFrom(
    nominal.faces.map((face) => face.moved(toScan)),
    cloud,
    labels,
  );
  const share = result.points / labels.length;
  result.warnings = warningsOf(nominal, result, pose, share);
  result.nominal = {
    name,
    matrix: toMatrix(toScan),
    meanBefore: before.mean,
    meanAfter: result.mean,
    unassignedShare: 1 - share,
    dimensions: compare(moved(nominal.model, toScan), result, before.offsets),
  };
  return { labels, model: modelOf(result), result };
}
