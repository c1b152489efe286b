/** Judges whether a shape is a part that a designer could have drawn, and a scanner could resolve. */
import { seededRandom } from '../../../shared/random.ts';
import { distance, dot, vectorsOf } from '../../../shared/vector.ts';
import { describeShape } from '../../../solver/formats/step/describe-shape.ts';
import { owning } from '../../../solver/formats/step/kernel-shapes.ts';
import { triangulate } from '../../../solver/formats/step/triangulate.ts';
import { mergeFaces } from '../../../solver/topology/maximal-faces.ts';
import { openCascade } from '../step-solids.ts';
import { samplePart } from './samples.ts';

const MOST_FACES = 80;
/** The shortest edge and the thinnest wall or gap, as a share of the part's size. */
export const SMALLEST_FEATURE = 0.01;
/** Samples for each square of that side. */
const SAMPLE_DENSITY = 4;
/** Two faces make a knife's edge where the cosine between their normals is below this. */
const KNIFE_EDGE = -0.85;
/** How far the kernel's edges and faces may be from where they belong, in mm. */
const SLACK = 1e-3;

/** A meshed model with its maximal faces, and its size: twice its reach from its centre of gravity. */
export function partOf(brep) {
  const reach = vectorsOf(brep.mesh.positions).reduce(
    (most, vertex) => Math.max(most, distance(vertex, brep.center)),
    0,
  );
  return { brep, faces: mergeFaces(brep, SLACK), size: 2 * reach };
}

/** For each vertex, the maximal faces that meet there. */
function facesAtVertices({ brep, faces }) {
  const meeting = new Map();
  for (const edge of brep.edges) {
    const sides = edge.faces.map((piece) =>
      faces.findIndex(({ pieces }) => pieces.includes(piece)),
    );
    for (const vertex of edge.vertices) {
      meeting.set(vertex, new Set([...(meeting.get(vertex) ?? []), ...sides]));
    }
  }
  return meeting;
}

/** Whether faces that do not meet come within `reach` of each other, or any that lie back to back. */
function hasThinPlace(samples, meeting, reach) {
  const touching = new Set();
  for (const faces of meeting.values()) {
    for (const a of faces) for (const b of faces) touching.add(a * MOST_FACES + b);
  }
  const cells = new Map();
  const around = [-1, 0, 1].flatMap((x) =>
    [-1, 0, 1].flatMap((y) => [-1, 0, 1].map((z) => x + 512 * (y + 512 * z))),
  );
  for (const sample of samples) {
    const key = sample.point.reduceRight((sum, value) => 512 * sum + Math.floor(value / reach), 0);
    for (const step of around) {
      for (const other of cells.get(key + step) ?? []) {
        if (other.face === sample.face || distance(other.point, sample.point) >= reach) continue;
        if (!touching.has(other.face * MOST_FACES + sample.face)) return true;
        if (dot(other.normal, sample.normal) < KNIFE_EDGE) return true;
      }
    }
    if (!cells.has(key)) cells.set(key, []);
    cells.get(key).push(sample);
  }
  return false;
}

/** The part, with `shape` and `samples` of its surface, or undefined if it is invalid or has slivers. */
export function review(shape) {
  const valid = owning((own) =>
    own(new openCascade.BRepCheck_Analyzer(shape.wrapped, true, false, false)).IsValid(),
  );
  if (!valid || shape.solids.length !== 1) return undefined;
  const brep = describeShape(openCascade, shape.wrapped);
  if (brep.faces.length > MOST_FACES) return undefined;
  if (brep.faces.some((face) => face.recognised || face.geometry.type === 'freeform')) {
    return undefined;
  }
  // A curved edge's slack includes the sag of its polyline.
  const isLoose = ({ slack, length }) => slack > SLACK * Math.max(1, length / 4);
  if (brep.edges.some((edge) => edge.faces.length !== 2 || isLoose(edge))) return undefined;

  const part = partOf({ ...brep, mesh: triangulate(openCascade, shape.wrapped, brep) });
  const reach = SMALLEST_FEATURE * part.size;
  const meeting = facesAtVertices(part);
  const betweenCorners = ({ vertices }) => vertices.every((at) => meeting.get(at).size > 2);
  if (brep.edges.some((edge) => edge.length < reach && betweenCorners(edge))) return undefined;

  const area = brep.faces.reduce((sum, face) => sum + face.area, 0);
  const samples = [];
  const count = Math.round((SAMPLE_DENSITY * area) / reach ** 2);
  samplePart(part, count, seededRandom(1), ({ point, normal }, face) =>
    samples.push({ point, normal, face }),
  );
  const sampled = new Set(samples.map(({ face }) => face));
  if (sampled.size < part.faces.length || hasThinPlace(samples, meeting, reach)) return undefined;
  return { ...part, shape, samples };
}
