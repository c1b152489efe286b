/**
 * Dents and bumps. Nfold leaves points unassigned that lie far off the rest of their face, as a fit
 * needs. A zone must hold them, or the worst fault of a face would be the one that it does not show.
 */
import { UNASSIGNED } from '../../../shared/cloud.ts';
import type { FittedScan } from '../../../shared/operations.ts';
import { vectorAt } from '../../../shared/vector.ts';
import { fieldsByLabel } from '../../geometry/fields.ts';
import { PointTree } from '../../math/point-tree.ts';
import { evenly, indicesWhere } from '../../math/sampling.ts';
import { sumOf } from '../../math/statistics.ts';
import { linkLength, NEIGHBOURS, patchesOf } from './patches.ts';

const PROBES = 2000;

/** By label, the indices of the unassigned points in patches that border on that face and on no other. */
export function findFlaws(scan: FittedScan): Map<number, number[]> {
  const { cloud, labels, result, nominalDeviations } = scan;
  const flaws = new Map<number, number[]>();
  const assignedAt = (wanted: boolean): Int32Array =>
    indicesWhere(labels.length, (index) => (labels[index] !== UNASSIGNED) === wanted);
  const link = linkLength(cloud);
  const patches = patchesOf(cloud, assignedAt(false), link);
  if (patches.length === 0) return flaws;
  const tree = new PointTree(cloud.positions);
  const surfaces = fieldsByLabel(result);
  for (const patch of patches) {
    const around = evenly(patch, PROBES).flatMap((index) => {
      const [x, y, z] = vectorAt(cloud.positions, index);
      return tree.within(x, y, z, 2 * link).filter((other) => labels[other] !== UNASSIGNED);
    });
    const [label, ...others] = new Set(around.map((index) => labels[index]));
    const surface = surfaces.get(label);
    if (!surface || others.length > 0 || around.length < NEIGHBOURS) continue;
    // A patch that is much nearer to the nominal than to this face is one of the nominal's freeform faces.
    const offFace = sumOf(patch, (index) => Math.abs(surface.distanceAt(cloud.positions, index)));
    const offNominal = sumOf(patch, (index) => Math.abs(nominalDeviations?.[index] ?? Infinity));
    if (offNominal > offFace / 2) flaws.set(label, [...(flaws.get(label) ?? []), ...patch]);
  }
  return flaws;
}
