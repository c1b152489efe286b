/** Turns a network without faults into solids: borders into edges, regions into faces, and those into shells. */
import type { Mesh } from '../../../shared/scan.ts';
import {
  addScaled,
  basisAcross,
  canonicalSense,
  cross,
  mean,
  normalize,
  subtract,
  vectorAt,
  type Vector,
} from '../../../shared/vector.ts';
import { edgeCurveAlong, type EdgeCurve } from '../../geometry/curves/edge-curve.ts';
import { gapAt } from '../../geometry/curves/meeting.ts';
import { aboutAxis, ANGLE } from '../../geometry/shape.ts';
import { Surface } from '../../geometry/surface.ts';
import { makePlane } from '../../geometry/surfaces/plane.ts';
import { evenly } from '../../math/sampling.ts';
import { sumOf } from '../../math/statistics.ts';
import { enclosedVolume, windingAbout } from '../../scan/mesh/measure.ts';
import {
  reversedLoop,
  type Coedge,
  type Edge,
  type Solid,
  type SolidFace,
  type Vertex,
} from '../../topology/solid.ts';
import { EXACT } from '../copies/copies.ts';
import {
  isForward,
  loopsOf,
  Network,
  type Border,
  type Region,
  type Side,
} from '../network/network.ts';
import { surfacesOf } from '../network/place.ts';
import { OPEN, type LabelledMesh } from '../surface/labelled-mesh.ts';
import { FREE } from '../surface/oriented-points.ts';
import { facetsOf, type Facets } from './facets.ts';

export interface Assembly {
  solids: Solid[];
  /** The region that each face was made from. */
  regionOf: Map<SolidFace, Region>;
  /** The volume that the mesh has within the closed shells, in mm³. */
  meshVolume: number;
}

/** A spline follows its surfaces to this share of the noise. */
const SPLINE_ERROR = 1e-3;

/** Whole circles about one axis all start on one side, so that a seam joins them without parting any. */
function seamSide(axis: Vector): Vector {
  return basisAcross(canonicalSense(axis))[0];
}

/** Makes each vertex and edge once, for all the faces that share it. */
class Edges {
  private readonly vertices = new Map<Vector, Vertex>();
  private readonly lines = new Map<Vector, Map<Vector, Edge>>();
  private readonly byBorder = new Map<Border, Coedge[]>();
  private readonly facetCorners: Set<Vector>;
  private readonly noise: number;

  constructor(facets: Facets, noise: number) {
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

  private edgesOf({ sides, path, contact, gap }: Border): Coedge[] {
    const surfaces = surfacesOf(sides);
    if (sides.some(({ region }) => region.kind === FREE)) {
      const kept = path.filter((point) => this.facetCorners.has(point));
      return kept.slice(1).map((point, index) => this.line(kept[index], point, surfaces));
    }
    const isRim = sides.some(({ region }) => region.kind === OPEN);
    const tolerance = Math.max(EXACT, SPLINE_ERROR * this.noise, 2 * gap);
    const points = isRim ? thinnedRim(path) : path;
    const curve = edgeCurveAlong(surfaces, points, contact !== undefined, tolerance);
    const isCircle =
      !sides[0].corner && curve.type === 'conic' && curve.radii[0] === curve.radii[1];
    const ends = isCircle
      ? [addScaled(curve.center, seamSide(curve.direction), curve.radii[0])]
      : path;
    return [{ edge: this.edge(ends, curve, tolerance), forward: true }];
  }
}

/** A rim's path has a point for each triangle that it crosses, and a spline needs only every few. */
function thinnedRim(path: Vector[]): Vector[] {
  const inner = path.slice(1, -1);
  return [path[0], ...evenly(inner, Math.max(3, inner.length >> 2)), path[path.length - 1]];
}

function facesOf(region: Region, edges: Edges, facets: Facets): SolidFace[] {
  const { sheet, chart } = region;
  if (sheet && chart) {
    const { surface } = chart;
    const loops = loopsOf(region).map((loop) => loop.flatMap((side) => edges.along(side)));
    const { sense, label } = sheet;
    const winds = Math.abs(sumOf(region.sides, ({ swept }) => swept![1])) > 1;
    const apex = winds && surface.has(ANGLE) ? surface.vertex : undefined;
    const goesRound =
      !surface.isFlat &&
      region.sides.some(({ corner, swept }) => !corner && Math.abs(swept![1]) > Math.PI);
    const inner = surface.evaluate(chart.middle[0], chart.middle[1]);
    const { radial, height } = aboutAxis(surface, inner);
    const foot = addScaled(surface.point, surface.direction, height);
    const middle = goesRound ? addScaled(foot, seamSide(surface.direction), -radial) : inner;
    return [{ surface, sense, middle, loops, apex, label }];
  }
  return facets.get(region)!.map((corners) => {
    const [a, b, c] = corners;
    const surface = makePlane(a, normalize(cross(subtract(b, a), subtract(c, a))));
    const loop = corners.map((corner, index) => edges.line(corner, corners[(index + 1) % 3]));
    return { surface, sense: 1, middle: mean(corners), loops: [loop] };
  });
}

/** The scanned regions, in groups that hang together. */
export function connectedRegions({ regions }: Network): Region[][] {
  const waiting = new Set(regions.filter(({ alive, kind }) => alive && kind !== OPEN));
  return [...waiting].flatMap((first) => {
    const group = waiting.delete(first) ? [first] : [];
    for (const { sides } of group)
      for (const { twin } of sides) if (waiting.delete(twin.region)) group.push(twin.region);
    return group.length > 0 ? [group] : [];
  });
}

/** The mesh's triangles that belong to each group of regions. They share its vertices. */
function meshesOf(groups: Region[][], { vertices, triangles, sheetOf }: LabelledMesh): Mesh[] {
  if (groups.length === 1) return [{ vertices, triangles }];
  const groupOf = new Int32Array(sheetOf.length).fill(-1);
  groups.forEach((group, index) => {
    for (const region of group) for (const vertex of region.vertices) groupOf[vertex] = index;
  });
  const lists = groups.map((): number[] => []);
  for (let first = 0; first < triangles.length; first += 3)
    lists[groupOf[triangles[first]]]?.push(
      triangles[first],
      triangles[first + 1],
      triangles[first + 2],
    );
  return lists.map((list) => ({ vertices, triangles: Uint32Array.from(list) }));
}

export function assemble(network: Network, mesh: LabelledMesh, noise: number): Assembly {
  const groups = connectedRegions(network);
  const free = groups.flat().filter(({ kind }) => kind === FREE);
  const facets = facetsOf(free, mesh, noise);
  const edges = new Edges(facets, noise);
  const regionOf = new Map<SolidFace, Region>();
  const pieces = meshesOf(groups, mesh).map((own, index) => {
    const faces = groups[index].flatMap((region) => {
      const made = facesOf(region, edges, facets);
      for (const face of made) regionOf.set(face, region);
      return made;
    });
    const closed = groups[index].every(({ sides }) =>
      sides.every(({ twin }) => twin.region.kind !== OPEN),
    );
    const solid: Solid = { outer: { faces, closed }, voids: [] };
    return { solid, mesh: own, volume: closed ? enclosedVolume(own) : 0 };
  });
  const bodies = pieces.filter(({ volume }) => volume > 0).sort((a, b) => a.volume - b.volume);
  const solids = new Set(pieces.sort((a, b) => b.volume - a.volume).map(({ solid }) => solid));
  let meshVolume = sumOf(bodies, ({ volume }) => volume);
  for (const { solid, mesh: own, volume } of pieces.filter((piece) => piece.volume < 0)) {
    const inside = vectorAt(own.vertices, own.triangles[0]);
    const around = bodies.filter((body) => body.volume > -volume);
    const isOnly = around.length === 1 && pieces.every(({ solid }) => solid.outer.closed);
    const body = isOnly ? around[0] : around.find((each) => windingAbout(each.mesh, inside) > 0.5);
    // A void in a body that was not scanned whole is just a surface.
    solid.outer.closed = body !== undefined;
    if (!body) continue;
    body.solid.voids.push(solid.outer);
    solids.delete(solid);
    meshVolume += volume;
  }
  return { solids: [...solids], regionOf, meshVolume };
}
