/** The places where a sewn shape is open or approximate, and how far the scan lies from it. */
import { pointCount, type Cloud } from '../../../shared/cloud.ts';
import type { Gap, ShapeContents } from '../../../shared/operations.ts';
import { distance, mean, vectorAt, type Vector } from '../../../shared/vector.ts';
import { gapAt } from '../../geometry/curves/meeting.ts';
import { distanceTo } from '../../geometry/surface.ts';
import { randomIndices } from '../../math/sampling.ts';
import { leastBy, mostBy, quantileOf, sumOf } from '../../math/statistics.ts';
import { TriangleTree } from '../../scan/mesh/triangle-tree.ts';
import { EXACT } from '../copies/copies.ts';
import { isMending, type Side } from '../network/network.ts';
import { surfacesOf } from '../network/place.ts';
import { OPEN } from '../surface/labelled-mesh.ts';
import type { Sewing } from './sew.ts';

/** An edge is tolerant if it misses a face by more than this share of the noise. */
const TOLERANT = 1e-3;
const DISTANCE_SAMPLES = 2500;

function labelsOf(sides: Side[], known: (label: number) => boolean): number[] {
  const labels = new Set(sides.flatMap(({ region }) => region.sheet?.label ?? []));
  return [...labels].filter(known).sort((a, b) => a - b);
}

/** `known` says which labels the model has. */
export function gapsOf(
  { network: { regions, borders }, assembly }: Sewing,
  vertices: Float64Array,
  noise: number,
  known: (label: number) => boolean,
): Gap[] {
  const patches = regions.flatMap((region): Gap[] => {
    const { alive, kind, sides, sheet, vertices: own } = region;
    if (!alive || !(kind === OPEN ? sides.length > 0 : isMending(region))) return [];
    const places =
      kind === OPEN
        ? sides.flatMap(({ border }) => border.path)
        : own.map((vertex) => vectorAt(vertices, vertex));
    const middle = mean(places);
    const away = (place: Vector): number => distance(place, middle);
    const labels = labelsOf(
      sides.map(({ twin }) => twin),
      known,
    );
    const size = 2 * away(mostBy(places, away));
    const mended = sheet ? 'patch' : 'facets';
    return [{ kind: kind === OPEN ? 'open' : mended, point: leastBy(places, away), labels, size }];
  });
  const edges = borders.flatMap(({ alive, gap, sides, path }): Gap[] => {
    const surfaces = surfacesOf(sides);
    if (!alive || surfaces.length < 2 || gap <= Math.max(EXACT, TOLERANT * noise)) return [];
    const point = mostBy(path, (place) => gapAt(surfaces, place));
    return [{ kind: 'tolerantEdge', point, labels: labelsOf(sides, known), size: gap }];
  });
  const bounding = [...assembly.regionOf.keys()].flatMap((face) =>
    face.loops.flat().map(({ edge }) => ({ edge, face })),
  );
  const uses = Map.groupBy(bounding, ({ edge }) => edge);
  const seams = [...assembly.samples].flatMap(([edge, samples]): Gap[] => {
    if (edge.tolerance <= Math.max(EXACT, TOLERANT * noise)) return [];
    const faces = uses.get(edge)!.map(({ face }) => face);
    const fields = faces.map(({ surface }) => surface);
    const point = mostBy(samples, (place) => gapAt(fields, place));
    const labels = faces.flatMap(({ label }) => label ?? []).filter(known);
    return [
      { kind: 'tolerantEdge', point, labels: labels.sort((a, b) => a - b), size: edge.tolerance },
    ];
  });
  return [...patches, ...[...edges, ...seams].sort((a, b) => b.size - a.size)];
}

/** The triangles find each point's face, whose exact surface then gives the distance where it is nearest. */
export function scanDistanceOf(
  cloud: Cloud,
  { found: { mesh }, regions, deflection }: Sewing,
): NonNullable<ShapeContents['scanDistance']> {
  const tree = new TriangleTree(mesh);
  const faceOf = new Int32Array(mesh.triangles.length / 3);
  regions.forEach((_, face) => faceOf.fill(face, mesh.faceStarts[face], mesh.faceStarts[face + 1]));
  const distances = Array.from(randomIndices(pointCount(cloud), DISTANCE_SAMPLES), (index) => {
    const point = vectorAt(cloud.positions, index);
    const { triangle, distance: rough } = tree.nearest(point);
    const surface = regions[faceOf[triangle]]?.sheet?.surface;
    return surface ? Math.max(Math.abs(distanceTo(surface, point)), rough - 2 * deflection) : rough;
  });
  return {
    rms: Math.sqrt(sumOf(distances, (each) => each * each) / distances.length),
    p99: quantileOf(distances, 0.99, (each) => each),
  };
}
