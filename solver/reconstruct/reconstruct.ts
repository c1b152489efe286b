/** From a scan with no labels to an exact, symmetric model. */
import { UNASSIGNED, pointCount, type Cloud, type Labels } from '../../shared/cloud.ts';
import { InputError } from '../../shared/errors.ts';
import type { Findings } from '../../shared/findings.ts';
import type { Model } from '../../shared/model.ts';
import type { Progress } from '../../shared/progress.ts';
import type { FitResult } from '../../shared/result.ts';
import { fitSegments } from '../fit/fit.ts';
import { findConstraints } from '../regularity/find-constraints.ts';
import { findSymmetries, type SymmetricModel } from '../regularity/find-symmetries.ts';
import type { Segmentation } from '../segment/segmentation.ts';
import { segmentSurfaces } from '../segment/surfaces/segment-surfaces.ts';

export interface ReconstructOptions {
  /** In millimetres. By default it follows from the measured noise. */
  tolerance?: number;
  progress?: Progress;
}

export interface Reconstruction {
  labels: Labels;
  model: Model;
  /** With its `findings`. */
  result: FitResult;
}

/** Fewer points show no surface. */
const FEWEST_POINTS = 30;

function symmetricModelOf(cloud: Cloud, options: ReconstructOptions): SymmetricModel {
  if (pointCount(cloud) < FEWEST_POINTS) {
    throw new InputError(
      `${pointCount(cloud)} points are too few to reconstruct; it takes ${FEWEST_POINTS} or more.`,
    );
  }
  return findSymmetries(cloud, segmentSurfaces(cloud, options), options);
}

function findingsOf({ segmentation, symmetries, proposals }: SymmetricModel): Findings {
  const { noise, spacing, unassignedShare } = segmentation;
  return { noise, spacing, unassignedShare, symmetries, proposals };
}

function neighboursIn({ faces }: Segmentation): [number, number][] {
  return faces.flatMap(({ label, neighbours }) =>
    neighbours.filter((other) => other > label).map((other): [number, number] => [label, other]),
  );
}

/** Fits and constrains the model of a 3D scan. */
export function completeModel(
  found: SymmetricModel,
  { tolerance, progress }: ReconstructOptions = {},
): Reconstruction {
  const { segmentation, segments } = found;
  if (found.model.primitives.length === 0) {
    throw new InputError(
      'No plane, cylinder, sphere, cone or torus was found. If the scan is rough, give a larger tolerance.',
    );
  }
  progress?.('Finding constraints', 0);
  const free = fitSegments(segments, found.model, { polish: false });
  const neighbours = neighboursIn(segmentation);
  const { model, result, proposals } = findConstraints(segments, free, {
    noise: segmentation.noise,
    tolerance,
    neighbours,
  });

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
  const strays = findings.proposals.filter(
    ({ kind, state }) => kind === 'copy' && state === 'rejected',
  );
  const warnings = [...result.warnings, ...strays.map(({ description }) => `${description}.`)];
  return { labels, model, result: { ...result, warnings, findings } };
}

export function reconstruct(cloud: Cloud, options: ReconstructOptions = {}): Reconstruction {
  const began = performance.now();
  const reconstruction = completeModel(symmetricModelOf(cloud, options), options);
  reconstruction.result.timings.total = performance.now() - began;
  return reconstruction;
}

/** A scan's symmetries, without the fit. A scan with no primitive has them too. */
export function listSymmetries(cloud: Cloud, options: ReconstructOptions = {}): Findings {
  return findingsOf(symmetricModelOf(cloud, options));
}
