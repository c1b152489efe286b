/** Turns a network's borders into edges, and leaves room for the seams of the faces that go round. */
import {
  addScaled,
  basisAcross,
  canonicalSense,
  distance,
  mean,
  norm,
  scale,
  sine,
  type Vector,
} from '../../../shared/vector.ts';
import {
  edgeCurveAlong,
  fairCurveAlong,
  partedAtKinks,
  type EdgeCurve,
} from '../../geometry/curves/edge-curve.ts';
import { gapAt, SAG, type Accuracy } from '../../geometry/curves/meeting.ts';
import { passesNear, polylineCurve } from '../../geometry/curves/space-curve.ts';
import type { Surface } from '../../geometry/surface.ts';
import { evenly } from '../../math/sampling.ts';
import { sumOf } from '../../math/statistics.ts';
import { reversedLoop, type Coedge, type Edge, type Vertex } from '../../topology/solid.ts';
import { EXACT } from '../copies/copies.ts';
import { isForward, loopsOf, type Border, type Region, type Side } from '../network/network.ts';
import { patchesOf, surfacesOf } from '../network/place.ts';
import { OPEN } from '../surface/labelled-mesh.ts';
import { FREE } from '../../scan/points/oriented-points.ts';
import type { Facets } from './facets.ts';

/** A spline follows its surfaces to this share of the noise. */
const SPLINE_ERROR = 1e-3;
/** A patch's edge follows its path to this share of a step, and a primitive to this share of the noise. */
const PATH_SLACK = 0.04;
const PATCH_EDGE_ERROR = 0.02;

/** The choices that a solid leaves open. The kernel may refuse one and accept another. */
export interface Style {
  /** How far the seams are turned about their axes, in radians. */
  seamTurn: number;
  /** Whether arcs are parted for the seams. Else the kernel takes a vertex, and may run along an edge there. */
  partsArcs: boolean;
  /** Whether small patches get as few facets as can close them. */
  rough: boolean;
}

/** Whole circles about one axis all start on one side, so that a seam joins them without parting any. */
export function seamSide(axis: Vector, { seamTurn }: Style): Vector {
  const [u, v] = basisAcross(canonicalSense(axis));
  return addScaled(scale(u, Math.cos(seamTurn)), v, Math.sin(seamTurn));
}

/** Whether a face goes all the way round its axis, and so needs a seam. */
export function goesRound(region: Region): boolean {
  if (!region.sheet || region.sheet.surface.isFlat) return false;
  return loopsOf(region).some((loop) => Math.abs(sumOf(loop, ({ swept }) => swept![1])) > Math.PI);
}

/** Makes each vertex and edge once, for all the faces that share it. */
export class Edges {
  private readonly vertices = new Map<Vector, Vertex>();
  private readonly lines = new Map<Vector, Map<Vector, Edge>>();
  private readonly byBorder = new Map<Border, Coedge[]>();
  private readonly facetCorners: Set<Vector>;
  private readonly noise: number;
  private readonly step: number;
  /** Points along each edge of a patch, and the spans of its parameter between them. */
  readonly samples = new Map<Edge, Vector[]>();
  readonly spans = new Map<Edge, number[]>();

  readonly style: Style;

  constructor(facets: Facets, { noise, step }: Accuracy, style: Style) {
    this.step = step;
    this.style = style;
    this.facetCorners = new Set([...facets.values()].flat(2) as Vector[]);
    this.noise = noise;
  }

  /** The straight edge between two corners of a facet. */
  line(from: Vector, to: Vector, surfaces: Surface[] = []): Coedge {
    const back = this.lines.get(to)?.get(from);
    const edge =
      back ?? this.lines.get(from)?.get(to) ?? this.edge([from, to], { type: 'line' }, EXACT);
    edge.tolerance = Math.max(
      edge.tolerance,
      ...[from, to, mean([from, to])].map((point) => gapAt(surfaces, point)),
    );
    if (!back) this.lines.set(from, (this.lines.get(from) ?? new Map()).set(to, edge));
    return { edge, forward: !back };
  }

  along(side: Side): Coedge[] {
    const { border } = side;
    if (!this.byBorder.has(border)) this.byBorder.set(border, this.edgesOf(border));
    const coedges = this.byBorder.get(border)!;
    return isForward(side) ? coedges : reversedLoop(coedges);
  }

  private edge(path: Vector[], curve: EdgeCurve, tolerance: number): Edge {
    const [start, end] = [path[0], path[path.length - 1]].map((point) => {
      if (!this.vertices.has(point)) this.vertices.set(point, { point });
      return this.vertices.get(point)!;
    });
    return { ends: [start, end], curve, tolerance };
  }

  /** The ends of a border's edges, of which there are two if a seam is to start on it. */
  private endsAtSeam(sides: Side[], path: Vector[], curve: EdgeCurve): Vector[][] {
    if (curve.type !== 'conic' || curve.radii[0] !== curve.radii[1]) return [path];
    // Starts that are only nearly in line would leave a tiny edge beside the seam.
    const isOffAxis = (surface: Surface): boolean =>
      surface.hasAxis &&
      norm(surface.offsetOf(curve.center)) +
        curve.radii[0] * sine(surface.direction, curve.direction) >
        EXACT / 100;
    if (surfacesOf(sides).some(isOffAxis)) return [path];
    const seam = addScaled(curve.center, seamSide(curve.direction, this.style), curve.radii[0]);
    if (!sides[0].corner) return [[seam]];
    const [start, end] = [path[0], path[path.length - 1]];
    const isCrossed =
      this.style.partsArcs &&
      sides.some(({ region }) => goesRound(region)) &&
      passesNear(polylineCurve(path, 0), seam, this.noise) &&
      Math.min(distance(seam, start), distance(seam, end)) > 2 * this.noise;
    return isCrossed
      ? [
          [start, seam],
          [seam, end],
        ]
      : [path];
  }

  private edgesOf({ sides, path, contact, gap }: Border): Coedge[] {
    const surfaces = surfacesOf(sides);
    if (sides.some(({ region }) => region.kind === FREE)) {
      const kept = path.filter((point) => this.facetCorners.has(point));
      return kept.slice(1).map((point, index) => this.line(kept[index], point, surfaces));
    }
    if (patchesOf(sides).length > 0) {
      const { noise, step } = this;
      const { curve, samples, spans } = fairCurveAlong(surfaces, path, {
        slack: PATH_SLACK * step,
        tolerance: Math.max(PATCH_EDGE_ERROR * noise, 2 * gap),
        step,
      });
      const edge = this.edge(path, curve, EXACT);
      for (const point of samples)
        edge.tolerance = Math.max(edge.tolerance, gapAt(surfaces, point));
      this.samples.set(edge, samples);
      this.spans.set(edge, spans);
      return [{ edge, forward: true }];
    }
    const isRim = sides.some(({ region }) => region.kind === OPEN);
    const tolerance = Math.max(EXACT, SPLINE_ERROR * this.noise, 2 * gap);
    if (!isRim && !contact) {
      const pieces = partedAtKinks(surfaces, sides[0].corner ? path : fromKink(surfaces, path));
      // A kink is known only as well as the path is drawn.
      const slack = Math.max(tolerance, 2 * SAG * this.noise);
      if (pieces.length > 1) {
        return pieces.map((piece) => ({
          edge: this.edge(piece, edgeCurveAlong(surfaces, piece, false, slack), slack),
          forward: true,
        }));
      }
    }
    const points = isRim ? thinnedRim(path) : path;
    const curve = edgeCurveAlong(surfaces, points, contact !== undefined, tolerance);
    return this.endsAtSeam(sides, path, curve).map((ends) => ({
      edge: this.edge(ends, curve, tolerance),
      forward: true,
    }));
  }
}

/** A closed path, started at its first kink if it has one. */
function fromKink(surfaces: Surface[], path: Vector[]): Vector[] {
  const [first] = partedAtKinks(surfaces, path);
  return [...path.slice(first.length - 1), ...first.slice(1)];
}

/** A rim's path has a point for each triangle that it crosses, and a spline needs only every few. */
function thinnedRim(path: Vector[]): Vector[] {
  const inner = path.slice(1, -1);
  return [path[0], ...evenly(inner, Math.max(3, inner.length >> 2)), path[path.length - 1]];
}
