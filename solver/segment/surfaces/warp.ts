/**
 * A gentle warp, such as a CT scan's cupping, hides from the trial faces: it breaks a plane into
 * huge cylinders that each fit to the roughness. It shows as fragments, which are neighbours that run
 * on into each other and keep almost the same normals.
 */
import { UNASSIGNED } from '../../../shared/cloud.ts';
import { quantile } from '../../../shared/statistics.ts';
import { DEGREE } from '../../../shared/vector.ts';
import { sampleOf, varianceAbout } from '../../geometry/surface.ts';
import { evenly } from '../../math/sampling.ts';
import { FACE_BAND } from './borders.ts';
import { chooseSurface } from './choose.ts';
import { isTrueToForm } from './freeform.ts';
import { alignmentAt, contactsOf, membersOf, type Partition } from './partition.ts';

const FRAGMENT_ANGLE = 3 * DEGREE;
/** Fragments meet at under this share of their overall angle; a drafted wall's crease is as sharp anywhere. */
const CREASE_SHARE = 0.8;
/** The share of all points that must lie in the smaller fragments, and the least number of those. */
const WARPED_SHARE = 0.04;
const LEAST_FRAGMENTS = 2;
const FAMILY_POINTS = 300;

function continuedBy(partition: Partition, members: number[][], label: number): number | undefined {
  const { graph, surfaces, noises } = partition;
  const points = members[label];
  for (const [other, touching] of contactsOf(partition, evenly(points, 1000))) {
    if (other === UNASSIGNED || members[other].length <= points.length) continue;
    const [atBorder, overall] = [touching, points].map((where) =>
      Math.acos(Math.min(1, alignmentAt(graph.positions, surfaces[label], surfaces[other], where))),
    );
    if (Math.max(atBorder, overall) > FRAGMENT_ANGLE) continue;
    const step = varianceAbout(surfaces[label], graph.positions, evenly(touching, 30));
    if (step > (FACE_BAND * noises[label].total) ** 2) continue;
    const sound = [label, other].every((each) => isTrueToForm(partition, each, members[each]));
    if (!sound || atBorder < CREASE_SHARE * overall) return other;
  }
  return undefined;
}

/** The rms of whole faces, where the scan is warped; otherwise 0. */
export function warpOf(partition: Partition): number {
  const { graph, surfaces, noise } = partition;
  const members = membersOf(partition);
  const fragments = members.map((_, label) => continuedBy(partition, members, label));
  const smaller = members.filter((_, label) => fragments[label] !== undefined);
  const points = smaller.reduce((sum, { length }) => sum + length, 0);
  if (smaller.length < LEAST_FRAGMENTS || points < WARPED_SHARE * graph.count) return 0;
  const families = new Map<number, number[]>();
  members.forEach((own, label) => {
    if (fragments[label] === undefined) return;
    let eldest = label;
    for (
      let next: number | undefined = fragments[label];
      next !== undefined;
      next = fragments[next]
    )
      eldest = next;
    families.set(eldest, (families.get(eldest) ?? members[eldest]).concat(own));
  });
  const loose = { total: 10 * noise.total, formShare: 1 };
  const deviations = [...families].map(([eldest, family]) => {
    const sample = sampleOf(graph, evenly(family, FAMILY_POINTS));
    return Math.sqrt(chooseSurface(sample, loose, { known: surfaces[eldest] }).variance);
  });
  return quantile(deviations, 0.9);
}
