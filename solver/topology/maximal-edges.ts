/** Li's maximal edges: between two maximal faces, edges that follow one another are one. */
import type { CircularArc, BrepEdge } from '../../shared/brep.ts';
import { DisjointSets } from '../../shared/disjoint-sets.ts';
import { addScaled, distance, type Vector } from '../../shared/vector.ts';
import { distanceToCircle, distanceToSegment, pointAlong } from '../geometry/curves/space-curve.ts';

export interface MaximalEdge {
  pieces: BrepEdge[];
  curve: BrepEdge['curve'];
  /** The indices of the maximal faces that it bounds. */
  faces: number[];
  /** Its two end vertices. If it is closed they are the same, and mark no real corner. */
  vertices: number[];
  closed: boolean;
  length: number;
  centroid: Vector;
  /** Gao's characteristic points, evenly along it from end to end; of a line, the ends alone. */
  probes: Vector[];
  /** Set only if the edge is a whole circle. */
  circle?: Omit<CircularArc, 'sweep'>;
  slack: number;
}

const OPEN_PROBES = [0, 0.25, 0.5, 0.75, 1];
/** Where a closed edge is probed, as shares of its length: unevenly, so that no symmetry pairs two of them. */
const CLOSED_PROBES = [0, 0.13, 0.29, 0.47, 0.61, 0.83];

const endsOf = ({ points }: BrepEdge): Vector[] => [points[0], points[points.length - 1]];

/** Whether two edges lie on one line or circle: the test for edges that have only one face. */
function continues(a: BrepEdge, b: BrepEdge, tolerance: number): boolean {
  if (a.arc && b.arc) {
    return (
      distance(a.arc.center, b.arc.center) <= tolerance &&
      distanceToCircle(a.arc, pointAlong(b, b.length / 2)) <= tolerance
    );
  }
  if (a.curve !== 'line' || b.curve !== 'line') return false;
  const joint = a.points[b.vertices.includes(a.vertices[0]) ? 0 : 1];
  return distanceToSegment(a.centroid, b.centroid, joint) <= tolerance;
}

/** The pieces from one end to the other, each with whether it runs that way. */
function inOrder(pieces: BrepEdge[]): { piece: BrepEdge; forward: boolean }[] {
  if (pieces.length === 1) return [{ piece: pieces[0], forward: true }];
  const ends = Map.groupBy(
    pieces.flatMap((piece) => piece.vertices.map((vertex) => ({ piece, vertex }))),
    ({ vertex }) => vertex,
  );
  let at = [...ends].find(([, users]) => users.length === 1)?.[0] ?? pieces[0].vertices[0];
  const left = new Set(pieces);
  const ordered = [];
  while (left.size > 0) {
    const piece = ends.get(at)!.find((end) => left.has(end.piece))?.piece ?? [...left][0];
    const forward = piece.vertices[0] === at;
    ordered.push({ piece, forward });
    left.delete(piece);
    at = piece.vertices[forward ? 1 : 0];
  }
  return ordered;
}

function joined(pieces: BrepEdge[], tolerance: number): MaximalEdge {
  const ordered = inOrder(pieces);
  const [first, last] = [ordered[0], ordered[ordered.length - 1]];
  const vertices = [
    first.piece.vertices[first.forward ? 0 : 1],
    last.piece.vertices[last.forward ? 1 : 0],
  ];
  const closed = vertices[0] === vertices[1];
  const length = pieces.reduce((sum, piece) => sum + piece.length, 0);
  const slack = pieces.reduce((most, piece) => Math.max(most, piece.slack), 0);
  const at = (share: number): Vector => {
    let left = share * length;
    for (const { piece, forward } of ordered) {
      if (left < piece.length) return pointAlong(piece, forward ? left : piece.length - left);
      left -= piece.length;
    }
    return endsOf(last.piece)[last.forward ? 1 : 0];
  };
  const curve = pieces.every((piece) => piece.curve === first.piece.curve)
    ? first.piece.curve
    : 'spline';
  const straight = curve === 'line' && pieces.length === 1;
  const probes = straight ? endsOf(first.piece) : (closed ? CLOSED_PROBES : OPEN_PROBES).map(at);
  const centroid = pieces.reduce(
    (sum, piece) => addScaled(sum, piece.centroid, piece.length / length),
    [0, 0, 0],
  );
  const { arc } = pieces.reduce((a, b) => (b.length > a.length ? b : a));
  const round =
    closed && arc && probes.every((probe) => distanceToCircle(arc, probe) <= tolerance + slack);
  return {
    pieces,
    curve,
    faces: first.piece.faces,
    vertices,
    closed,
    length,
    centroid: round ? arc.center : centroid,
    probes,
    circle: round ? arc : undefined,
    slack,
  };
}

/** `mergedInto` gives each of the file's faces its maximal face. */
export function mergeEdges(
  fileEdges: BrepEdge[],
  mergedInto: Int32Array,
  tolerance: number,
): MaximalEdge[] {
  const edges = fileEdges
    .map((edge) => ({
      ...edge,
      faces: edge.faces.map((face) => mergedInto[face]).sort((a, b) => a - b),
    }))
    .filter(({ faces }) => faces.length !== 2 || faces[0] !== faces[1]);
  const ends = edges.flatMap(({ vertices, faces }, edge) =>
    vertices.map((vertex) => ({ edge, key: `${vertex} ${faces}` })),
  );
  const partition = new DisjointSets(edges.length);
  for (const meeting of Map.groupBy(ends, ({ key }) => key).values()) {
    if (meeting.length !== 2) continue;
    const [a, b] = meeting.map(({ edge }) => edge);
    if (edges[a].faces.length > 1 || continues(edges[a], edges[b], tolerance)) partition.join(a, b);
  }
  return partition
    .sets()
    .map((set) =>
      joined(
        set.map((edge) => edges[edge]),
        tolerance,
      ),
    )
    .filter(({ length, slack }) => length > tolerance + slack);
}
