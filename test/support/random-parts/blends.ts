/** Fillets and chamfers. The kernel carries each along the edges that are tangent to those chosen. */
import { distance, dot, sine, subtract } from '../../../shared/vector.ts';
import { replicad } from '../step-solids.ts';

/** An edge is sharp if the cosine between its faces' normals is below this. */
const SHARP = 0.9;

function sharpEdges({ brep, faces }) {
  const surfaceOf = (piece) => faces.find(({ pieces }) => pieces.includes(piece)).surface;
  return brep.edges.filter(({ curve, faces: sides, points }) => {
    if (curve !== 'line' && curve !== 'circle') return false;
    return dot(...sides.map((piece) => surfaceOf(piece).project(points[0]).normal)) < SHARP;
  });
}

/** Each gives the edges that go with a first one. */
const selections = [
  function alone(first) {
    return [first];
  },

  function loop(first, edges, { brep }, choose) {
    const { loops } = brep.faces[choose.pick(first.faces)];
    const around = loops.find((each) => each.some((edge) => brep.edges[edge] === first));
    return edges.filter((edge) => around.includes(brep.edges.indexOf(edge)));
  },

  /** Parallel lines or equal circles of one length, as a pattern's copies have. */
  function alike(first, edges) {
    const course = ({ arc, points }) => arc?.direction ?? subtract(points[1], points[0]);
    return edges.filter(
      (edge) =>
        edge.curve === first.curve &&
        Math.abs(edge.length - first.length) < 1e-6 &&
        sine(course(edge), course(first)) < 1e-6,
    );
  },

  function corner(first, edges) {
    return edges.filter(({ vertices }) => vertices.includes(first.vertices[0]));
  },

  /** The edges round a face, and those that leave its corners. */
  function cap(first, edges, part, choose) {
    const rim = selections[1](first, edges, part, choose).flatMap(({ vertices }) => vertices);
    return edges.filter(({ vertices }) => vertices.some((vertex) => rim.includes(vertex)));
  },
];

const blend = (kind) => (part, choose) => {
  const edges = sharpEdges(part);
  if (edges.length === 0) return undefined;
  const chosen = choose.pick(selections)(choose.pick(edges), edges, part, choose);
  const radius = choose.length(0.012 * part.size, choose.pick([0.025, 0.05]) * part.size);
  return part.shape[kind]((edge) => {
    const { centerOfMass, length } = replicad.measureShapeLinearProperties(edge);
    const same = (other) =>
      distance(other.centroid, centerOfMass) + Math.abs(other.length - length) < 1e-4;
    return chosen.some(same) ? radius : null;
  });
};

export const blends = { fillet: blend('fillet'), chamfer: blend('chamfer') };
