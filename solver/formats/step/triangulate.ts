/** Triangles by face, and polylines by edge. */
import type { OpenCascadeInstance, TopoDS_Shape } from 'replicad-opencascadejs';
import type { Brep, BrepMesh } from '../../../shared/brep.ts';
import type { Mesh } from '../../../shared/scan.ts';
import { distance } from '../../../shared/vector.ts';
import { polylineOf } from '../../geometry/curves/space-curve.ts';
import { measureFacets, vertexNormals } from '../../scan/mesh/mesh-normals.ts';
import { facesOf } from './describe-shape.ts';
import { owning, takeVector } from './kernel-shapes.ts';

/** The default for how far a triangle may leave its face, as a share of the part's diagonal. */
const RELATIVE_DEFLECTION = 5e-4;
/** The largest angle between neighbouring facets, in radians. */
const ANGULAR_DEFLECTION = 0.3;
const EDGE_SEGMENTS_A_TURN = 48;

/** A shape's triangles. Those of face f are from `faceStarts[f]` up to `faceStarts[f + 1]`. */
export function meshFaces(
  openCascade: OpenCascadeInstance,
  shape: TopoDS_Shape,
  deflection: number,
  angle = ANGULAR_DEFLECTION,
): Mesh & { faceStarts: Uint32Array } {
  const positions: number[] = [];
  const triangles: number[] = [];
  const faceStarts = [0];
  owning((ownAll) => {
    ownAll(new openCascade.BRepMesh_IncrementalMesh(shape, deflection, false, angle, false));
    for (const face of facesOf(openCascade, shape, ownAll)) {
      owning((own) => {
        const location = own(new openCascade.TopLoc_Location());
        const mesh = openCascade.BRep_Tool.Triangulation(face, location, 0);
        if (!mesh) return;
        own(mesh);
        const placement = own(location.Transformation());
        const base = positions.length / 3 - 1;
        for (let node = 1, count = mesh.NbNodes(); node <= count; node++) {
          const point = mesh.Node(node);
          point.Transform(placement);
          positions.push(...takeVector(point));
        }
        const flipped = (face.Orientation() === 'TopAbs_REVERSED') !== placement.IsNegative();
        for (let index = 1, count = mesh.NbTriangles(); index <= count; index++) {
          const triangle = own(mesh.Triangle(index));
          for (const corner of flipped ? [1, 3, 2] : [1, 2, 3])
            triangles.push(base + triangle.Value(corner));
        }
      });
      faceStarts.push(triangles.length / 3);
    }
  });
  return {
    vertices: Float64Array.from(positions),
    triangles: Uint32Array.from(triangles),
    faceStarts: Uint32Array.from(faceStarts),
  };
}

export function triangulate(
  openCascade: OpenCascadeInstance,
  shape: TopoDS_Shape,
  { edges, min, max }: Brep,
  deflection = RELATIVE_DEFLECTION * distance(min, max),
): BrepMesh {
  const mesh = meshFaces(openCascade, shape, deflection);
  const polylines = edges.map((edge) => polylineOf(edge, EDGE_SEGMENTS_A_TURN));
  const edgeStarts = new Uint32Array(edges.length + 1);
  polylines.forEach(({ length }, edge) => (edgeStarts[edge + 1] = edgeStarts[edge] + length));
  return {
    positions: mesh.vertices,
    normals: vertexNormals(mesh, measureFacets(mesh)),
    triangles: mesh.triangles,
    faceStarts: mesh.faceStarts,
    edgePositions: Float64Array.from(polylines.flat(2)),
    edgeStarts,
  };
}
