/** The points of a mesh: a dense scan's own vertices, or samples of a coarse CAD mesh. */
import { UNASSIGNED, type Labels } from '../../../shared/cloud.ts';
import type { ScanOptions } from '../../../shared/operations.ts';
import type { Mesh, Scan } from '../../../shared/scan.ts';
import { measureFacets, vertexNormals, type Facets } from '../../scan/mesh/mesh-normals.ts';
import { sampleMesh } from '../../scan/mesh/mesh-sampling.ts';
import { sumOf } from '../../math/statistics.ts';
import type { FaceCollector } from './face-collector.ts';
import type { PointCollector } from './point-collector.ts';

/** Fewer vertices cannot cover a part's faces, however evenly they lie. */
const LEAST_SCAN_VERTICES = 2000;
/** A scan with fewer vertices than this was decimated if such a share of its area is in triangles of so many mean areas. */
const DECIMATED = { vertices: 20_000, share: 0.04, areas: 3 };
/**
 * An edge is long beyond this many mean spacings, √(area / triangles). An equilateral mesh's edges
 * are 1.5; a CAD mesh crosses a plane or runs along a cylinder in one edge.
 */
const LONG_EDGE = 6;
/** A scan has long edges too, where holes were filled, but on less than this share of its area. */
const LONG_EDGE_SHARE = 0.2;

function isOfCad({ vertices }: Mesh, { areas, longestEdges, totalArea }: Facets): boolean {
  if (vertices.length < 3 * LEAST_SCAN_VERTICES) return true;
  const long = LONG_EDGE * Math.sqrt(totalArea / areas.length);
  const area = areas.reduce(
    (sum, own, triangle) => (longestEdges[triangle] > long ? sum + own : sum),
    0,
  );
  return area > LONG_EDGE_SHARE * totalArea;
}

/** Decimation leaves vertices where the scan bends, and few on its flat faces. */
function isDecimated({ vertices }: Mesh, { areas, totalArea }: Facets): boolean {
  const large = (DECIMATED.areas * totalArea) / areas.length;
  return (
    vertices.length < 3 * DECIMATED.vertices &&
    sumOf(areas, (area) => (area > large ? area : 0)) > DECIMATED.share * totalArea
  );
}

/** Each vertex's label, from its triangles'. A vertex where labels meet is unassigned. */
function vertexLabels({ vertices, triangles }: Mesh, faceLabels: Labels): Labels {
  const labels = new Int32Array(vertices.length / 3).fill(UNASSIGNED);
  triangles.forEach((vertex, corner) => (labels[vertex] = faceLabels[Math.floor(corner / 3)]));
  triangles.forEach((vertex, corner) => {
    if (labels[vertex] !== faceLabels[Math.floor(corner / 3)]) labels[vertex] = UNASSIGNED;
  });
  return labels;
}

/** Makes a scan of a file's vertices and faces, if any. Vertices that carry labels are always kept. */
export function meshScan(
  points: PointCollector,
  faces: FaceCollector,
  { asMesh }: ScanOptions,
): Scan {
  const scan = points.finish(faces.namesAny(points.zeroRows));
  if (faces.isEmpty || scan.cloud.dimension === 2) return scan;
  const vertices = scan.cloud.positions;
  const { triangles, labels } = faces.finish(vertices, points.leftOut);
  const mesh = { vertices, triangles };
  const facets = measureFacets(mesh);
  if (facets.totalArea === 0) {
    scan.warnings.push('The faces have no area, so only the vertices were read.');
    return scan;
  }
  const isCad = isOfCad(mesh, facets);
  if (asMesh || scan.labels || !(isCad || isDecimated(mesh, facets))) {
    scan.cloud.normals ??= vertexNormals(mesh, facets);
    if (labels) scan.labels ??= vertexLabels(mesh, labels);
  } else {
    const { cloud, sourceTriangles } = sampleMesh(
      mesh,
      facets,
      isCad ? undefined : vertexNormals(mesh, facets),
    );
    scan.cloud = cloud;
    if (labels) scan.labels = sourceTriangles.map((triangle) => labels[triangle]);
    scan.warnings.push(
      `The mesh is coarse, so ${sourceTriangles.length} points were spread over its ${triangles.length / 3} triangles.`,
    );
  }
  return { ...scan, kind: 'mesh', mesh };
}
