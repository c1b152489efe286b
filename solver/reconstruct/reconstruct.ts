/** Reconstructs a scan with no labels as an exact, symmetric model. */
import { pointCount, UNASSIGNED, type Cloud } from '../../shared/cloud.ts';
import { InputError, NoPrimitiveError } from '../../shared/errors.ts';
import type { Findings } from '../../shared/findings.ts';
import type { Reconstruction } from '../../shared/operations.ts';
import type { Progress } from '../../shared/progress.ts';
import { modelOf } from '../fit/model-of.ts';
import { emptyResult } from '../fit/report.ts';
import { findConstraints } from '../regularity/constraints/find-constraints.ts';
import { findSymmetries, type SymmetricModel } from '../regularity/surfaces/find-symmetries.ts';
import {
  unassignedShare,
  type Segmentation,
  type SegmentOptions,
} from '../segment/segmentation.ts';
import { segmentSurfaces } from '../segment/surfaces/segment-surfaces.ts';
import { fitWhatSettles } from './lenient-fit.ts';
import { reconstructPatches, withoutScraps } from './reconstruct-patches.ts';
import { reconstructProfiles } from './reconstruct-profiles.ts';

/** A 3D scan needs this many points to show a surface. */
const FEWEST_POINTS = 30;

function checkSize(cloud: Cloud): void {
  if (cloud.dimension === 3 && pointCount(cloud) < FEWEST_POINTS) {
    throw new InputError(
      `${pointCount(cloud)} points are too few to reconstruct; it takes ${FEWEST_POINTS} or more.`,
    );
  }
}

function findingsOf({ segmentation, symmetries, proposals }: SymmetricModel): Findings {
  const { noise, spacing, errors } = segmentation;
  return {
    noise,
    spacing,
    errors,
    unassignedShare: unassignedShare(segmentation),
    symmetries,
    proposals,
  };
}

function neighboursIn({ faces }: Segmentation): [number, number][] {
  return faces.flatMap(({ label, neighbours }) =>
    neighbours.filter((other) => other > label).map((other): [number, number] => [label, other]),
  );
}

/** Fits and constrains the model of a 3D scan. */
export function completeModel(found: SymmetricModel, progress?: Progress): Reconstruction {
  const { segmentation } = found;
  const { segments, noise, tolerance } = segmentation;
  progress?.('Finding constraints', 0);
  const free = fitWhatSettles(segments, found.model, false);
  const options = { noise, tolerance, neighbours: neighboursIn(segmentation) };
  const { result: constrained, proposals } = findConstraints(segments, free, options);
  const settled = constrained.status === 'converged';
  const result = settled ? constrained : fitWhatSettles(segments, modelOf(constrained), true);
  const model = modelOf(result);

  const fitted = new Set(
    model.primitives.flatMap(({ copies }) => copies.map(({ label }) => label)),
  );
  const whole = segmentation.faces.every(({ label }) => fitted.has(label));
  const labels = whole
    ? segmentation.labels
    : segmentation.labels.map((label) => (fitted.has(label) ? label : UNASSIGNED));
  const findings = findingsOf(found);
  findings.unassignedShare = 1 - result.points / labels.length;
  findings.proposals = [...findings.proposals, ...proposals];
  const displaced = findings.proposals.filter(
    ({ kind, state }) => kind === 'copy' && state === 'rejected',
  );
  const warnings = [...result.warnings, ...displaced.map(({ description }) => `${description}.`)];
  return { labels, model, result: { ...result, warnings, findings } };
}

/** The model with its patches. A part that has no primitive is refused unless patches explain most of it. */
function withFreeforms(
  cloud: Cloud,
  found: SymmetricModel,
  options: SegmentOptions,
): Reconstruction {
  let exact: Reconstruction;
  try {
    const kept =
      options.freeform === false ? found : withoutScraps(cloud, found, options.tolerance);
    exact = completeModel(kept, options.progress);
  } catch (error) {
    if (!(error instanceof NoPrimitiveError) || options.freeform === false) throw error;
    const result = { ...emptyResult(), findings: findingsOf(found) };
    const labels = found.segmentation.labels.map(() => UNASSIGNED);
    const patched = reconstructPatches(cloud, { labels, model: modelOf(result), result }, options);
    if (2 * patched.result.points < labels.length) throw error;
    return patched;
  }
  if (options.freeform !== false) return reconstructPatches(cloud, exact, options);
  (exact.result.findings as Findings).freeform = false;
  return exact;
}

export function reconstruct(cloud: Cloud, options: SegmentOptions = {}): Reconstruction {
  checkSize(cloud);
  if (cloud.dimension === 2) return reconstructProfiles(cloud, options);
  const began = performance.now();
  const segmentation = segmentSurfaces(cloud, options);
  const segmented = performance.now();
  const found = findSymmetries(cloud, segmentation, options.progress);
  const arranged = performance.now();
  const reconstruction = withFreeforms(cloud, found, options);
  const ended = performance.now();
  Object.assign(reconstruction.result.timings, {
    segment: segmented - began,
    symmetry: arranged - segmented,
    constraints: ended - arranged,
    total: ended - began,
  });
  return reconstruction;
}

/** Lists a scan's symmetries. In 3D no fit is made, so this works even for a scan with no primitive. */
export function listSymmetries(cloud: Cloud, options: SegmentOptions = {}): Findings {
  checkSize(cloud);
  if (cloud.dimension === 2) return reconstruct(cloud, options).result.findings as Findings;
  return findingsOf(findSymmetries(cloud, segmentSurfaces(cloud, options), options.progress));
}
