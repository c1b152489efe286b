/** How a fit's splines meet their neighbours: tangent wherever the scan bears that out, or else in a corner. */
import { invert, movePoint, reflects, type Isometry } from '../../shared/isometry.ts';
import { splinesOf, type Model, type ModelConstraint } from '../../shared/model.ts';
import {
  fittedSplines,
  pooledStatistics,
  type FitResult,
  type FittedFreeform,
  type FittedPrimitive,
} from '../../shared/result.ts';
import { median } from '../../shared/statistics.ts';
import type { Vector } from '../../shared/vector.ts';
import { fitSegments } from '../fit/fit.ts';
import { modelOf } from '../fit/model-of.ts';
import { curveBetween } from '../geometry/b-spline.ts';
import { Spline } from '../geometry/curves/spline.ts';
import { motionTo, symmetriesOf } from '../geometry/symmetries/symmetry.ts';
import { chanceLimit } from '../math/statistics.ts';
import type { Segments } from '../scan/points/segments.ts';
import { endOf, isSmoothJoint } from '../segment/curves/joints.ts';
import { joinPieces, type Piece } from '../segment/curves/pieces.ts';
import { chiSquare, type CurveScale } from '../segment/curves/scale.ts';
import { forgiven } from '../segment/curves/simplify.ts';

interface Member {
  entry: FittedPrimitive | FittedFreeform;
  copy: number[];
  /** For a spline, 0 at the start of its base copy and 1 at the end. */
  side?: number;
}

/** Where an end of a spline's copy meets another copy. */
interface Joint {
  members: Member[];
  smooth: boolean;
  /** Its place, carried back to the spline's base copy. */
  point: Vector;
}

interface Tangency {
  constraint: ModelConstraint;
  /** The number of the spline's points, over all its copies. */
  points: number;
}

function jointsOf(result: FitResult, pieces: Piece[], scale: CurveScale): Joint[] {
  const { arcs, partners } = joinPieces(pieces, scale);
  const owners = new Map(
    [...result.primitives, ...fittedSplines(result)].flatMap((entry) =>
      entry.copies.map(({ label, copy }): [number, Member] => [label, { entry, copy }]),
    ),
  );
  const motionOf = ({ entry, copy }: Member): Isometry =>
    motionTo(symmetriesOf(result, entry), copy);
  const memberAt = (end: number): Member | undefined => {
    const { label } = pieces[end >> 1];
    const owner = owners.get(label ?? end >> 1);
    if (!owner || label === undefined) return owner;
    if (pieces[(end >> 1) + (end & 1 ? 1 : -1)]?.label === label) return undefined;
    // A spline's arcs all run its own way, and a reflected copy runs backwards.
    return { ...owner, side: (end & 1) ^ Number(reflects(motionOf(owner))) };
  };
  return [...partners].flatMap((partner, end): Joint[] => {
    const [own, other] = partner < 0 ? [] : [end, partner].map(memberAt);
    if (own?.side === undefined || !other) return [];
    const { x, y } = endOf(arcs, end);
    const point = movePoint(invert(motionOf(own)), [x, y]);
    return [{ members: [own, other], smooth: isSmoothJoint(arcs, end, partner, scale), point }];
  });
}

/** One tangency for each way in which an end of a spline meets another entry, from the first copy that shows it. */
function tangenciesOf(joints: Joint[]): Tangency[] {
  const firsts = (all: Joint[], nameOf: (member: Member) => string): Joint[] =>
    [...Map.groupBy(all, ({ members }) => members.map(nameOf).sort().join()).values()].map(
      ([first]) => first,
    );
  const distinct = firsts(
    joints.filter(({ smooth }) => smooth),
    ({ entry, side }) => `${entry.id} ${side}`,
  );
  // One constraint holds both ends of a spline to the same neighbour.
  return firsts(distinct, ({ entry, copy }) => `${entry.id} ${copy.join()}`).map(({ members }) => ({
    constraint: {
      type: 'tangent',
      of: members.map(({ entry: { id }, copy }) => (copy.some(Boolean) ? { id, copy } : id)),
    },
    points: pooledStatistics(members[0].entry).points,
  }));
}

/** The fit with every tangency that costs no more than chance and form error explain. */
export function withSplineTangents(
  segments: Segments,
  free: FitResult,
  pieces: Piece[],
  scale: CurveScale,
): FitResult {
  const holding = (before: FitResult, tangencies: Tangency[]): FitResult => {
    const model = modelOf(before);
    model.constraints.push(...tangencies.map(({ constraint }) => constraint));
    const after = fitSegments(segments, model);
    const loss = chiSquare(after.points * (after.rms ** 2 - before.rms ** 2), scale);
    const allowed =
      chanceLimit(4) + forgiven(Math.min(...tangencies.map(({ points }) => points)), scale);
    if (['converged', before.status].includes(after.status) && loss <= allowed) return after;
    if (tangencies.length === 1) return before;
    const half = tangencies.length >> 1;
    return holding(holding(before, tangencies.slice(0, half)), tangencies.slice(half));
  };
  const joints = tangenciesOf(jointsOf(free, pieces, scale));
  return joints.length > 0 ? holding(free, joints) : free;
}

/** The result's model, with each spline that ends in a corner cut or lengthened to that corner. */
export function cutToCorners(result: FitResult, pieces: Piece[], scale: CurveScale): Model {
  const joints = jointsOf(result, pieces, scale).filter(({ smooth }) => !smooth);
  const model = modelOf(result);
  for (const entry of splinesOf(model)) {
    if (!entry.controlPoints) continue;
    const spline = new Spline(entry);
    const [from, to] = spline.ends.map((end, side) => {
      const own = joints.filter(
        ({ members: [first] }) => first.entry.id === entry.id && first.side === side,
      );
      // An end that some copies lack a corner for, or have in another place, follows most of them.
      if (2 * own.length < entry.copies.length) return end;
      const places = own.map(({ point }) => spline.parameterNear(point, end));
      return median(places);
    });
    Object.assign(entry, curveBetween(entry, from, to));
  }
  return model;
}
