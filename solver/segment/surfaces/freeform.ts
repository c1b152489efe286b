/**
 * The move that gives faces up as freeform. A piece of some other shape that fits a primitive's band
 * has a misfit that its neighbouring points share. A freeform surface would remove that, and pays for
 * it with more unknowns, and with the borders where it must run smoothly into a primitive.
 */
import { UNASSIGNED } from '../../../shared/cloud.ts';
import { DisjointSets } from '../../../shared/disjoint-sets.ts';
import { mean, norm, vectorAt } from '../../../shared/vector.ts';
import { evenly } from '../../math/sampling.ts';
import { sumOf } from '../../math/statistics.ts';
import { UNKNOWN_PRICE } from './energy.ts';
import {
  alignmentAt,
  contactsOf,
  SMOOTH_COSINE,
  strainOf,
  TRIAL_POINTS,
  type Partition,
} from './partition.ts';
import { BLOB, cosineAt } from './point-graph.ts';

/** The χ² for each point that a freeform area's further unknowns cost, beyond what the scan's own form error explains. */
const POINT_PRICE = 0.06;
/** A face that edges bound all round is seldom a mere patch. It costs this much more, under noise and under form error. */
const EDGED_PRICE = { noise: 0.3, form: 2.5 };
/** Patches of one area are of like size, within this factor. */
const LIKE_SIZE = 3;
/** The χ² that each separate freeform area costs, and each contact along its smooth border with a primitive. */
const AREA_PRICE = 80;
const JOIN_PRICE = 0.2;
const AREA_FACES = 4;

/** The mean of unit normals that go half way round has this length. */
const HALF_ROUND = 2 / Math.PI;

interface Candidate {
  label: number;
  /** What the face's own points would gain. */
  gain: number;
  /** The number of smooth contacts with each neighbour, and with unassigned points. */
  joins: Map<number, number>;
}

function candidateOf(partition: Partition, label: number, form: number): Candidate {
  const { graph, surfaces, counts, noise } = partition;
  const { positions, roughness, reach } = graph;
  const surface = surfaces[label];
  const points = partition.pointsOf(label);
  const continues = (point: number): boolean => {
    surface.measureAt(positions, point);
    return (
      cosineAt(graph, point, surface) > SMOOTH_COSINE && roughness[point] < BLOB * reach[point]
    );
  };
  const contacts = [...contactsOf(partition, points)];
  const joins = new Map(
    contacts.map(([other, touching]) => {
      if (other === UNASSIGNED) return [other, touching.filter(continues).length];
      // A fillet ends a wider face as surely as an edge does, so the two must agree all over the smaller one.
      const [small, large] = [label, other].sort((a, b) => counts[a] - counts[b]);
      const isWider = surfaces[large].isFlat || counts[large] > LIKE_SIZE * counts[small];
      const smaller = isWider ? partition.pointsOf(small) : touching;
      return [
        other,
        [touching, smaller].every(
          (where) => alignmentAt(positions, surface, surfaces[other], where) > SMOOTH_COSINE,
        )
          ? touching.length
          : 0,
      ];
    }),
  );
  const edged =
    1 - sumOf(joins.values(), Number) / (sumOf(contacts, ([, { length }]) => length) || 1);
  const price =
    POINT_PRICE +
    (form / noise.total) ** 2 +
    (EDGED_PRICE.noise + EDGED_PRICE.form * noise.formShare) * edged ** 4;
  // A patch of a curved shape is neither flat nor goes right round, so such a face's misfit is its own roughness.
  const normals = evenly(points, TRIAL_POINTS).map(
    (point) => surface.project(vectorAt(positions, point)).normal,
  );
  const strain =
    surface.isFlat || norm(mean(normals)) < HALF_ROUND ? 0 : strainOf(partition, label);
  return { label, gain: points.length * (strain - price), joins };
}

/** `form` is the form error, in mm, that any face may have. */
export function releaseFreeform(partition: Partition, form: number): void {
  const candidates = partition.faces().map((label) => candidateOf(partition, label, form));
  // A patch's own gain is uncertain, so at first it also goes with the faces that it runs into.
  const gains = new Map(
    candidates.map(({ label, gain }) => [label, gain / partition.counts[label]]),
  );
  const likely = candidates.filter(
    ({ gain, joins }) =>
      gain > 0 || sumOf(joins, ([other, count]) => count * (gains.get(other) ?? 0)) > 0,
  );
  const free = new Set([UNASSIGNED, ...likely.map(({ label }) => label)]);
  for (let changed = true, sweep = 0; changed && sweep < candidates.length; sweep++) {
    changed = false;
    for (const { label, gain, joins } of candidates) {
      const saved = sumOf(joins, ([other, count]) => (free.has(other) ? count : -count));
      // Within a freeform area, the face needs no unknowns of its own.
      const within = (1 + saved / sumOf(joins.values(), Number)) / 2;
      const own = saved === 0 ? 0 : within * partition.surfaces[label].freedom * UNKNOWN_PRICE;
      if (gain + JOIN_PRICE * saved + own > 0 === free.has(label)) continue;
      if (!free.delete(label)) free.add(label);
      changed = true;
    }
  }
  const released = new Map(
    candidates.filter(({ label }) => free.has(label)).map((each) => [each.label, each]),
  );
  const areas = new DisjointSets(partition.surfaces.length);
  for (const { label, joins } of released.values())
    for (const [other, count] of joins)
      if (count > 0 && released.has(other)) areas.join(label, other);
  for (const area of areas.sets(released.keys())) {
    const total = sumOf(area, (label) => {
      const { gain, joins } = released.get(label)!;
      return (
        gain +
        JOIN_PRICE *
          sumOf(joins, ([other, count]) =>
            other === UNASSIGNED ? count : free.has(other) ? 0 : -count,
          )
      );
    });
    // The area takes the place of all its faces' unknowns, and has as many as a few of them.
    const unknowns = sumOf(area.slice(AREA_FACES), (label) => partition.surfaces[label].freedom);
    if (total + unknowns * UNKNOWN_PRICE < AREA_PRICE) continue;
    for (const label of area)
      for (const point of partition.pointsOf(label).slice()) partition.assign(point, UNASSIGNED);
  }
}
