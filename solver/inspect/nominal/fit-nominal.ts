/** Aligns a nominal to an unlabelled scan, assigns the points, fits, and compares. */
import { pointCount, UNASSIGNED, type Cloud, type Labels } from '../../../shared/cloud.ts';
import { counted, listed } from '../../../shared/counted.ts';
import { InputError } from '../../../shared/errors.ts';
import { moveFreeform } from '../../../shared/freeform.ts';
import type { PrimitiveGeometry, SymmetryGeometry } from '../../../shared/geometry.ts';
import {
  invert,
  moveGeometry,
  reflects,
  toMatrix,
  type Isometry,
} from '../../../shared/isometry.ts';
import { facesOf, type Model, type ModelCopy } from '../../../shared/model.ts';
import { describeFace, missingFaces, type NominalComparison } from '../../../shared/nominal.ts';
import type { Reconstruction } from '../../../shared/operations.ts';
import type { Progress } from '../../../shared/progress.ts';
import type { FitResult } from '../../../shared/result.ts';
import { median } from '../../../shared/statistics.ts';
import type { VolumeSettings } from '../../../shared/volume.ts';
import { measureDeviations } from '../../fit/deviations.ts';
import { fitModel } from '../../fit/fit.ts';
import { modelOf, narrowedTo } from '../../fit/model-of.ts';
import { fieldsByLabel, type FaceField } from '../../geometry/fields.ts';
import { Surface, varianceAbout } from '../../geometry/surface.ts';
import { surfacesByLabel } from '../../geometry/surfaces/index.ts';
import { refine } from '../../geometry/surfaces/refine.ts';
import { evenly, thinned } from '../../math/sampling.ts';
import { sumOf } from '../../math/statistics.ts';
import { segmentOf } from '../../scan/points/segments.ts';
import { ctErrors } from '../faces/ct-errors.ts';
import { OwnFaces, pointsByLabel, type OwnFace } from '../faces/own-faces.ts';
import { ownSplines, type OwnSpline } from '../faces/own-splines.ts';
import { align } from './align.ts';
import { assign, candidatesOf } from './assign.ts';
import { gapsOf, refinePose } from './closest-points.ts';
import { compare } from './compare.ts';
import { nominalDeviations } from './deviations.ts';
import { compareFaces, strayPatches } from './faces.ts';
import { finalPose } from './final-pose.ts';
import { Locator } from './locator.ts';
import { materialSides } from './material-side.ts';
import type { Nominal } from './nominal.ts';
import { coarsen } from './poses.ts';

/** A face is found if it is within this share of the scan's spread from its nominal. */
const REACH = 0.03;
const ASSIGNMENTS = 3;
const FEWEST_POINTS = { scan: 12, copy: 3, 2: 5, 3: 15 };
/** With under the `least` share of the scan on it, a nominal is of another part; under `usual`, in doubt. */
const MATCHED = { least: 0.3, usual: 0.8 };
const NAMED = 8;
/** A point departs from the nominal if it is this many times the noise off it. */
const DEPARTS = 5;
/** A face's points are sought about its own surface if that has under this share of the model's variance. */
const OUT_OF_PLACE = { variance: 0.5, leastPoints: 30, mostPoints: 1000 };

const UNSIDED =
  "Neither the nominal nor the scan shows where the material is. Deviations are positive outside a round face, and along a flat one's normal.";

interface NominalOptions {
  progress?: Progress;
  /** The faces to align on, in order. */
  datums?: string[];
  volume?: VolumeSettings;
}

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
    freeforms: model.freeforms?.map((each) =>
      each.controlPoints ? { ...each, ...moveFreeform(motion, each) } : each,
    ),
  };
}

/** The part of a model that the scan shows. */
function seenPart(model: Model, labels: Labels, { dimension }: Cloud): Model {
  const counts = new Map<number, number>();
  for (const label of labels) counts.set(label, (counts.get(label) ?? 0) + 1);
  const count = ({ label }: { label: number }): number => counts.get(label) ?? 0;
  const seen = <Face extends { copies: ModelCopy[] }>(
    faces: Face[],
    fewest: (face: Face) => number,
  ): Face[] =>
    faces
      .map((each) => ({
        ...each,
        copies: each.copies.filter((copy) => count(copy) >= FEWEST_POINTS.copy),
      }))
      .filter((each) => sumOf(each.copies, count) >= fewest(each));
  return narrowedTo(
    model,
    seen(model.primitives, () => FEWEST_POINTS[dimension]),
    seen(
      model.freeforms ?? [],
      ({ controlPoints = [] }) => FEWEST_POINTS.copy * controlPoints.length,
    ),
  );
}

/** The fitted surfaces, but a face's own where it is out of the place that the model holds it in. */
function followedFaces(
  result: FitResult,
  { positions }: Cloud,
  labels: Labels,
): Map<number, FaceField> {
  const surfaces = fieldsByLabel(result);
  for (const [label, all] of pointsByLabel(labels)) {
    const held = surfaces.get(label);
    if (!(held instanceof Surface) || all.length < OUT_OF_PLACE.leastPoints) continue;
    const points = evenly(all, OUT_OF_PLACE.mostPoints);
    const { surface, variance } = refine(held, positions, points);
    if (
      surface.isValid &&
      variance < OUT_OF_PLACE.variance * varianceAbout(held, positions, points)
    )
      surfaces.set(label, surface);
  }
  return surfaces;
}

/** The points' deviations from the nominal: the mean size of all, and the mean of each segment. */
function deviationsFrom(
  faces: FaceField[],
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

function warningsOf(nominal: Nominal, comparison: NominalComparison, pose: Isometry): string[] {
  const { unassignedShare, strays = [] } = comparison;
  const share = 1 - unassignedShare;
  const unseen = missingFaces(comparison).map(describeFace);
  const patches = strays.map(
    ({ point, deviation }) =>
      `${Math.abs(deviation).toPrecision(2)} mm ${deviation > 0 ? 'more' : 'less'} material about (${point.map((part) => part.toFixed(2)).join(', ')})`,
  );
  return [
    ...nominal.warnings,
    ...(reflects(pose) ? ['The nominal was turned over to match the scan.'] : []),
    ...(share < MATCHED.usual
      ? [
          `Only ${Math.round(100 * share)}% of the points lie on the nominal's primitives. Check that it is this part's, and in the same unit.`,
        ]
      : []),
    ...(unseen.length > 0 ? [`Not in the scan, and so not fitted: ${listed(unseen, NAMED)}.`] : []),
    ...(patches.length > 0
      ? [
          `On no face of the nominal, ${counted(patches.length, 'patch', 'patches')}: ${listed(patches, 3)}.`,
        ]
      : []),
  ];
}

export function fitNominal(
  cloud: Cloud,
  nominal: Nominal,
  name: string,
  { progress, datums = [], volume }: NominalOptions = {},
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
  const { centroid, spread } = segmentOf(working);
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
    labels = assign(cloud, candidates, faces, { least: 1e-5 * spread, most: reach }, samples);
    const model = seenPart(placed, labels, cloud);
    if (facesOf(model).length === 0) mismatch();
    fitted = fitModel(cloud, labels, model, { polish: round === ASSIGNMENTS });
    for (const [label, surface] of followedFaces(fitted, cloud, labels)) faces[label] = surface;
  }
  const result = fitted as FitResult;
  labels = measureDeviations(cloud, labels, result).labels;

  progress?.('Comparing with the nominal', 0);
  const { margin, rounding, bias } = ctErrors(volume);
  const measured = new OwnFaces(cloud, labels);
  const own = new Map<number, OwnFace>();
  for (const [label, surface] of surfacesByLabel(result)) {
    const face = measured.of(label, surface, margin);
    if (face) own.set(label, face);
  }
  const splines = ownSplines({ cloud, labels, result });
  const all = new Map<number, OwnFace | OwnSpline>([...own, ...splines]);
  const pose = finalPose(
    { nominal, result, own, splines, pose: first, centroid, spread, bias: 2 * bias },
    datums,
  );
  const toScan = invert(pose);
  const ideals = nominal.faces.map((face) => face.moved(toScan));
  const sides = materialSides(nominal, { cloud, labels, result });
  const deviations = nominalDeviations(cloud, labels, nominal, { pose, sides, locator });
  const before = deviationsFrom(ideals, cloud, labels);
  const noise = Math.sqrt(median([...all.values()].map(({ variance }) => variance)));
  result.nominal = {
    name,
    matrix: toMatrix(toScan),
    ...(datums.length > 0 && { datums }),
    meanBefore: before.mean,
    meanAfter: result.mean,
    unassignedShare: 1 - result.points / labels.length,
    dimensions: compare(moved(nominal.model, toScan), result, before.offsets),
    faces: compareFaces(nominal.model, ideals, all, {
      sides,
      count: (label) => measured.count(label),
    }),
    strays: strayPatches(
      cloud,
      labels,
      deviations,
      Math.max(DEPARTS * noise, DEPARTS * aligned.noise, rounding),
    ),
  };
  const unsided = [...all.keys()].some((label) => !sides.has(label));
  result.warnings = [
    ...warningsOf(nominal, result.nominal, pose),
    ...(unsided ? [UNSIDED] : []),
    ...result.warnings,
  ];
  return { labels, model: modelOf(result), result, nominalDeviations: deviations };
}
