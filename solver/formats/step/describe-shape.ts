/** Turns a shape of the kernel into plain faces and edges. */
import type { OpenCascadeInstance, TopoDS_Face, TopoDS_Shape } from 'replicad-opencascadejs';
import type { Brep, BrepEdge, BrepFace } from '../../../shared/brep.ts';
import { InputError } from '../../../shared/errors.ts';
import type { Progress } from '../../../shared/progress.ts';
import { add, AXES, canonicalSense, type Vector } from '../../../shared/vector.ts';
import { Scatter } from '../../math/scatter.ts';
import { loopsOf } from '../../topology/loops.ts';
import { boundsOf } from './bounds.ts';
import { owning, shapeNumbering, takeVector, visitShapes, type Own } from './kernel-shapes.ts';
import { readCurve } from './read-edge.ts';
import { readSurface } from './read-surface.ts';
import { checkFaceCount } from './step-text.ts';

/** The shortest edge that is kept, in mm: the kernel's own resolution. */
const SHORTEST_EDGE = 1e-7;

/** A shape's faces, each once, in the kernel's order. */
export function facesOf(
  openCascade: OpenCascadeInstance,
  shape: TopoDS_Shape,
  own: Own,
): TopoDS_Face[] {
  const numberOf = shapeNumbering(openCascade, own);
  const faces: TopoDS_Face[] = [];
  visitShapes(openCascade, shape, 'FACE', (face) => {
    if (numberOf(face) === faces.length) faces.push(own(openCascade.TopoDS.Face(face)));
    checkFaceCount(faces.length);
  });
  return faces;
}

/** The edges, and those of each face. */
function readEdges(
  openCascade: OpenCascadeInstance,
  faces: TopoDS_Face[],
  own: Own,
): [BrepEdge[], number[][]] {
  const { BRep_Tool, TopoDS } = openCascade;
  const edgeNumber = shapeNumbering(openCascade, own);
  const vertexNumber = shapeNumbering(openCascade, own);
  const read = (shape: TopoDS_Shape): BrepEdge | undefined =>
    owning((ownHere) => {
      const edge = ownHere(TopoDS.Edge(ownHere(shape.Oriented('TopAbs_FORWARD'))));
      if (BRep_Tool.Degenerated(edge)) return undefined;
      const vertices: [number, number] = [0, 0];
      let slack = BRep_Tool.Tolerance(edge);
      visitShapes(openCascade, edge, 'VERTEX', (vertex) => {
        vertices[vertex.Orientation() === 'TopAbs_REVERSED' ? 1 : 0] = vertexNumber(vertex);
        slack = Math.max(slack, BRep_Tool.Tolerance(ownHere(TopoDS.Vertex(vertex))));
      });
      const curve = readCurve(openCascade, edge, slack);
      return curve.length > SHORTEST_EDGE ? { ...curve, vertices, faces: [] } : undefined;
    });
  const all: (BrepEdge | undefined)[] = [];
  faces.forEach((face, index) =>
    visitShapes(openCascade, face, 'EDGE', (edge) => {
      const number = edgeNumber(edge);
      if (number === all.length) all.push(read(edge));
      const side = edge.Orientation();
      if (side === 'TopAbs_FORWARD' || side === 'TopAbs_REVERSED') all[number]?.faces.push(index);
    }),
  );
  const edges: BrepEdge[] = [];
  const byFace = faces.map((): number[] => []);
  for (const edge of all) {
    // A face that uses an edge twice has a seam there.
    const bounded = edge?.faces.filter(
      (face, _, users) => users.indexOf(face) === users.lastIndexOf(face),
    );
    if (!edge || !bounded?.length) continue;
    for (const face of bounded) byFace[face].push(edges.length);
    edges.push({ ...edge, faces: bounded });
  }
  return [edges, byFace];
}

/** The kernel gives no tensor, but I(a + b) = (I(a) + I(b)) / 2 + aᵀ I b for unit axes at right angles. */
function inertiaOf(
  openCascade: OpenCascadeInstance,
  shape: TopoDS_Shape,
  solid: boolean,
  own: Own,
): Pick<Brep, 'volume' | 'center' | 'principalAxes'> {
  const properties = own(new openCascade.GProp_GProps());
  if (solid) openCascade.BRepGProp.VolumeProperties(shape, properties, false, false, false);
  else openCascade.BRepGProp.SurfaceProperties(shape, properties, false, false);
  const center = own(properties.CentreOfMass());
  const about = ([x, y, z]: Vector): number =>
    properties.MomentOfInertia(
      own(new openCascade.gp_Ax1(center, own(new openCascade.gp_Dir(x, y, z)))),
    );
  const [xx, yy, zz] = AXES.map(about);
  const [xy, xz, yz] = [
    [0, 1],
    [0, 2],
    [1, 2],
  ].map(([i, j]) => about(add(AXES[i], AXES[j])) - (about(AXES[i]) + about(AXES[j])) / 2);
  const { vectors } = Object.assign(new Scatter(), { xx, xy, xz, yy, yz, zz }).principalAxes();
  return {
    volume: solid ? Math.abs(properties.Mass()) : 0,
    center: [center.X(), center.Y(), center.Z()],
    principalAxes: vectors.map(canonicalSense),
  };
}

export function describeShape(
  openCascade: OpenCascadeInstance,
  shape: TopoDS_Shape,
  progress?: Progress,
): Brep {
  const started = performance.now();
  return owning((own) => {
    const shapes = facesOf(openCascade, shape, own);
    if (shapes.length === 0) throw new InputError('it holds no faces');
    const [edges, edgesByFace] = readEdges(openCascade, shapes, own);
    const faces = shapes.map((face, index): BrepFace => {
      if (index % 256 === 0) progress?.('Recognising faces', index / shapes.length);
      const neighbours = new Set(edgesByFace[index].flatMap((edge) => edges[edge].faces));
      neighbours.delete(index);
      return owning((ownHere) => {
        const properties = ownHere(new openCascade.GProp_GProps());
        openCascade.BRepGProp.SurfaceProperties(face, properties, false, false);
        return {
          ...readSurface(openCascade, face),
          area: Math.abs(properties.Mass()),
          centroid: takeVector(properties.CentreOfMass()),
          loops: loopsOf(edgesByFace[index], edges),
          neighbours: [...neighbours],
        };
      });
    });
    let solids = 0;
    visitShapes(openCascade, shape, 'SOLID', () => solids++);
    return {
      faces,
      edges,
      solids,
      ...inertiaOf(openCascade, shape, solids > 0, own),
      ...boundsOf(openCascade, shapes, faces, edges),
      warnings: [],
      timings: { read: 0, faces: performance.now() - started },
    };
  });
}
