/** Sorts faces into classes of congruent ones. Each is compared only with classes that share its invariants. */
import { reflects, type Isometry } from '../../../shared/isometry.ts';
import { distance, norm } from '../../../shared/vector.ts';
import type { MaximalFace, Part } from '../../topology/part.ts';
import { alignments, frameOf, type Frame } from '../matching/landmarks.ts';
import { EDGE_FACTOR, LENGTH_FACTOR, type Matcher } from '../matching/matcher.ts';
import { refineIsometry } from '../matching/refine.ts';

/** Edges whose slack is this share of their face's width let several starts pass for one isometry. */
const VAGUE = 0.005;
/** Entries of two linear parts that differ by less belong to the same isometry of a face. */
const SAME_TURN = 0.02;

export function sameTurn(a: Isometry, b: Isometry, reach = SAME_TURN): boolean {
  return a.linear.every((value, at) => Math.abs(value - b.linear[at]) <= reach);
}

/** A key that congruent faces share: their type, and their counts of edges and loops. */
export function kindOf({ type, edges, loops }: MaximalFace): string {
  return `${type} ${edges.length} ${loops.length}`;
}

/** Lengths that congruent faces share: their edges', and how far those lie from the middle. */
export function invariantsOf({ edges }: Part, face: MaximalFace): Float64Array {
  const own = face.edges.map((edge) => edges[edge]);
  const { primitive } = face;
  if (own.length === 0 && primitive)
    return Float64Array.of(primitive.majorRadius, primitive.radius);
  return Float64Array.from([
    ...Float64Array.from(own, ({ length }) => length / LENGTH_FACTOR).sort(),
    ...Float64Array.from(own, ({ centroid }) => distance(centroid, face.middle) / 2).sort(),
  ]);
}

export class FaceClasses {
  /** The faces of each class, ascending. */
  readonly classes: number[][] = [];
  readonly classOf: Int32Array;
  private readonly matcher: Matcher;
  private readonly frames = new Map<number, Frame>();

  constructor(matcher: Matcher) {
    this.matcher = matcher;
    const { part, tolerance } = matcher;
    this.classOf = new Int32Array(part.faces.length);
    const described = part.faces.map((face, index) => {
      const invariants = invariantsOf(part, face);
      const key = invariants.reduce((sum, value) => sum + value, 0) / (invariants.length || 1);
      return { face, index, invariants, key };
    });
    for (const kind of Map.groupBy(described, ({ face }) => kindOf(face)).values()) {
      const mostSlack = kind.reduce((most, { face }) => Math.max(most, face.edgeSlack), 0);
      const founders: typeof kind = [];
      for (const next of kind.sort((a, b) => a.key - b.key)) {
        const own = EDGE_FACTOR * tolerance + next.face.edgeSlack;
        let joined = -1;
        for (
          let at = founders.length - 1;
          joined < 0 && at >= 0 && next.key - founders[at].key <= own + mostSlack;
          at--
        ) {
          const { face, index, invariants } = founders[at];
          const compatible = invariants.every(
            (value, place) => Math.abs(value - next.invariants[place]) <= own + face.edgeSlack,
          );
          if (compatible && !this.isometries(index, next.index).next().done)
            joined = this.classOf[index];
        }
        if (joined < 0) {
          joined = this.classes.push([]) - 1;
          founders.push(next);
        }
        this.classes[(this.classOf[next.index] = joined)].push(next.index);
      }
    }
    for (const members of this.classes) members.sort((a, b) => a - b);
  }

  frame(face: number): Frame {
    const { part, tolerance } = this.matcher;
    const own = part.faces[face];
    const frame =
      this.frames.get(face) ??
      frameOf(
        own.edges.map((edge) => part.edges[edge]),
        [own],
        own.middle,
        tolerance,
      );
    this.frames.set(face, frame);
    return frame;
  }

  /** Every isometry that takes one face onto another, mirror images included. */
  *isometries(face: number, image: number, most = Infinity): Generator<Isometry> {
    const { matcher } = this;
    const frame = this.frame(face);
    const width = 2 * Math.max(0, ...frame.anchors.map(({ offset }) => norm(offset)));
    const leeway = frame.leewayAt(width);
    const found: Isometry[] = [];
    const same = Math.min(0.2, 3 / frame.landmarks.length);
    const isKnown = (isometry: Isometry): boolean =>
      found.some(
        (known) => reflects(known) === reflects(isometry) && sameTurn(known, isometry, same),
      );
    const vague = frame.anchors.length === 2 && matcher.part.faces[face].edgeSlack > VAGUE * width;
    for (let isometry of alignments(frame, this.frame(image))) {
      if (isKnown(isometry)) continue;
      if (vague || !matcher.faceMaps(isometry, face, image)) {
        if (!matcher.faceMaps(isometry, face, image, leeway)) continue;
        isometry = refineIsometry(matcher, isometry, [[face, image]], leeway);
        if (isKnown(isometry) || !matcher.faceMaps(isometry, face, image)) continue;
      }
      found.push(isometry);
      yield isometry;
      if (found.length === most) return;
    }
  }
}
