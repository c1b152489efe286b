/** A fitted scan as faces and edges. A 2D profile counts as a thin extrusion of itself. */
import type { Brep, BrepEdge, BrepFace } from '../../../shared/brep.ts';
import { pointCount } from '../../../shared/cloud.ts';
import { DisjointSets } from '../../../shared/disjoint-sets.ts';
import { InputError } from '../../../shared/errors.ts';
import type { PrimitiveGeometry } from '../../../shared/geometry.ts';
import type { FittedScan } from '../../../shared/operations.ts';
import { seededRandom } from '../../../shared/random.ts';
import {
  add,
  addScaled,
  AXES,
  distance,
  dot,
  mean,
  subtract,
  TURN,
  vectorAt,
  type Vector,
} from '../../../shared/vector.ts';
import type { Curve } from '../../geometry/curves/space-curve.ts';
import type { Surface } from '../../geometry/surface.ts';
import { cylinderAbout } from '../../geometry/surfaces/cylinder.ts';
import { surfaceOf } from '../../geometry/surfaces/index.ts';
import { makePlane } from '../../geometry/surfaces/plane.ts';
import { PointTree } from '../../math/point-tree.ts';
import { rangeAlong } from '../../math/ranges.ts';
import { evenly } from '../../math/sampling.ts';
import { leastBy, sumOf } from '../../math/statistics.ts';
import { spacingOf } from '../../scan/points/scale.ts';
import { findContacts, outwardSides, separateEdges } from './contacts.ts';
import { traceCurve, type SurfaceNear } from './trace.ts';

const MOST_POINTS = 200_000;
/** A profile's line or circle stands for a plane or cylinder along z. */
function solidSurface(geometry: PrimitiveGeometry): Surface {
  const surface = surfaceOf(geometry);
  if (surface.dimension === 3) return surface;
  return surface.isFlat
    ? makePlane(surface.point, surface.direction)
    : cylinderAbout(surface, surface.radius);
}
const SAMPLES = 12;
const FEWEST_EDGE_POINTS = 5;
/** A contact shorter than this many point spacings is a corner, not an edge. */
const SHORTEST_EDGE = 3;
/** A 2D profile is extruded by this many point spacings to either side. */
const HALF_THICKNESS = 10;
/** The face that ends an edge may begin up to this many point spacings from the edge's last point. */
const CORNER = 6;

/** Face f of `brep` is the segment `labels[f]`. */
export function facesOfScan({ cloud, labels, result }: FittedScan): {
  brep: Brep;
  labels: number[];
} {
  const random = seededRandom(1);
  const share = MOST_POINTS / pointCount(cloud);
  const byLabel = new Map(
    result.primitives.flatMap(({ copies }) =>
      copies.map((copy) => [copy.label, { copy, points: [] as Vector[] }]),
    ),
  );
  labels.forEach((label, index) => {
    if (random.uniform() < share) byLabel.get(label)?.points.push(vectorAt(cloud.positions, index));
  });
  const segments = [...byLabel.values()]
    .filter(({ points }) => points.length >= 3)
    .sort((a, b) => a.copy.label - b.copy.label);
  if (segments.length === 0) throw new InputError('no segment has been fitted');
  const surfaces = segments.map(({ copy }) => solidSurface(copy));
  const onSurface = (face: number, point: Vector): Vector => surfaces[face].project(point).point;
  const points = segments.flatMap((segment) => segment.points);
  const faceOf = segments.flatMap((segment, face) => segment.points.map(() => face));
  const tree = new PointTree(Float64Array.from(points.flat()));
  const spacing = spacingOf(tree, cloud.dimension, 24);
  const contacts = findContacts(tree, points, faceOf, surfaces, spacing, result.rms);

  const edges: BrepEdge[] = [];
  const neighbours = segments.map(() => new Set<number>());
  const loops = segments.map((): number[][] => []);
  const addEdge = (curve: Curve, faces: number[]): void => {
    const start = 2 * edges.length;
    for (const face of faces) loops[face].push([edges.length]);
    edges.push({
      ...curve,
      faces,
      vertices: [start, curve.arc?.sweep === TURN ? start : start + 1],
    });
  };
  const surfaceBeside =
    (own: number[], height = 0): SurfaceNear =>
    (end) => {
      const place = addScaled(end, [0, 0, 1], -height);
      const others = tree
        .within(place[0], place[1], place[2], CORNER * spacing)
        .filter((near) => !own.includes(faceOf[near]));
      const nearest = leastBy(others, (other) => distance(points[other], place));
      return surfaces[faceOf[nearest]];
    };
  const flat = cloud.dimension === 2;
  for (const contact of contacts) {
    const curves = (flat ? [] : separateEdges(contact, spacing))
      .filter(({ length }) => length >= FEWEST_EDGE_POINTS)
      .map((along) => traceCurve(along, spacing, surfaceBeside(contact.faces)))
      .filter(({ length }) => length >= SHORTEST_EDGE * spacing);
    for (const curve of curves) addEdge(curve, contact.faces);
    if (flat || curves.length > 0)
      contact.faces.forEach((face, at) => neighbours[face].add(contact.faces[1 - at]));
  }
  const heights = flat ? [-HALF_THICKNESS * spacing, HALF_THICKNESS * spacing] : [];
  segments.forEach((segment, face) => {
    for (const z of heights)
      addEdge(
        traceCurve(
          segment.points.map((point) => add(onSurface(face, point), [0, 0, z])),
          spacing,
          surfaceBeside([face], z),
        ),
        [face],
      );
  });

  const center = mean(points);
  const samples = segments.map((segment, face) =>
    evenly(segment.points, SAMPLES, 0).map((point) => onSurface(face, point)),
  );
  const areas = segments.map((segment) => segment.points.length * spacing ** (cloud.dimension - 1));
  // Each connected set is measured from its own middle: from afar, uneven sampling would decide.
  const connected = new DisjointSets(segments.length);
  for (const { faces } of contacts) connected.join(...faces);
  const bulges = segments.map(() => 0);
  for (const set of connected.sets()) {
    const middle = mean(set.flatMap((face) => samples[face]));
    for (const face of set) {
      const heightOf = (point: Vector): number =>
        dot(surfaces[face].project(point).normal, subtract(point, middle));
      bulges[face] = (areas[face] * sumOf(samples[face], heightOf)) / samples[face].length;
    }
  }
  const sides = outwardSides(contacts, bulges);
  const faces = segments.map((segment, face): BrepFace => ({
    geometry: surfaces[face].geometry(),
    recognised: false,
    outward: sides[face],
    area: areas[face],
    centroid: mean(segment.points),
    loops: loops[face],
    neighbours: [...neighbours[face]],
    samples: samples[face],
    slack: 0,
  }));
  const ranges = AXES.map((axis) => rangeAlong(points, axis));
  const [min, max] = [0, 1].map((end) => ranges.map((range) => range[end]));
  return {
    brep: {
      faces,
      edges,
      solids: 0,
      volume: 0,
      center,
      principalAxes: [],
      min,
      max,
      warnings: [],
      timings: { read: 0, faces: 0 },
    },
    labels: segments.map(({ copy }) => copy.label),
  };
}
