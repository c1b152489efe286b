/** Writes a triangle mesh in chunks, in millimetres: as binary PLY, binary STL or OBJ. */
import type { MeshWithNormals } from '../../shared/mesh.ts';
import type { Mesh } from '../../shared/scan.ts';
import { measureFacets } from '../scan/mesh/mesh-normals.ts';
import { writePlyVertices } from './write-points.ts';

export type MeshFormat = 'ply' | 'stl' | 'obj';

const TITLE = 'Nfold, units: mm';
/** The vertices or triangles in a chunk. */
const CHUNK_ROWS = 16_384;
const STL_TITLE_BYTES = 80;
const STL_FACET_BYTES = 50;
const PLY_FACE_BYTES = 13;
/** The spacing of the numbers that STL stores, as a share of their size. */
const SINGLE_PRECISION = 2 ** -23;
/** Rounding matters from this share of a usual triangle's width. */
const NOTICEABLE = 0.005;

/** Runs of rows of three numbers, which share the values' memory. */
function* chunksOf<Values extends Float64Array | Float32Array | Uint32Array>(
  values: Values,
): Iterable<Values> {
  for (let first = 0; first < values.length; first += 3 * CHUNK_ROWS)
    yield values.subarray(first, first + 3 * CHUNK_ROWS) as Values;
}

/** STL has a normal for each triangle, and stores its corners in single precision. */
export function* writeStlMesh({ vertices, triangles }: Mesh, title: string): Iterable<Uint8Array> {
  const header = Buffer.alloc(STL_TITLE_BYTES + 4);
  header.write(title.padEnd(STL_TITLE_BYTES), 0, STL_TITLE_BYTES, 'ascii');
  header.writeUInt32LE(triangles.length / 3, STL_TITLE_BYTES);
  yield header;
  for (const corners of chunksOf(triangles)) {
    const { normals } = measureFacets({ vertices, triangles: corners });
    const view = new DataView(new ArrayBuffer((STL_FACET_BYTES * corners.length) / 3));
    corners.forEach((vertex, corner) => {
      const [facet, rank] = [STL_FACET_BYTES * Math.floor(corner / 3), corner % 3];
      view.setFloat32(facet + 4 * rank, normals[corner], true);
      for (let axis = 0; axis < 3; axis++)
        view.setFloat32(facet + 12 * (rank + 1) + 4 * axis, vertices[3 * vertex + axis], true);
    });
    yield new Uint8Array(view.buffer);
  }
}

function* writePly({ vertices, normals, triangles }: MeshWithNormals): Iterable<Uint8Array> {
  yield* writePlyVertices({ dimension: 3, positions: vertices, normals }, TITLE, [
    `element face ${triangles.length / 3}`,
    'property list uchar int vertex_indices',
  ]);
  for (const corners of chunksOf(triangles)) {
    const view = new DataView(new ArrayBuffer((PLY_FACE_BYTES * corners.length) / 3));
    for (let first = 0, at = 0; first < corners.length; first += 3, at += PLY_FACE_BYTES) {
      view.setUint8(at, 3);
      for (let rank = 0; rank < 3; rank++)
        view.setInt32(at + 1 + 4 * rank, corners[first + rank], true);
    }
    yield new Uint8Array(view.buffer);
  }
}

function* objLines(
  keyword: string,
  values: Float64Array | Float32Array | Uint32Array,
  format: (value: number) => string,
): Iterable<Uint8Array> {
  for (const chunk of chunksOf(values)) {
    let text = '';
    for (let at = 0; at < chunk.length; at += 3)
      text += `${keyword} ${format(chunk[at])} ${format(chunk[at + 1])} ${format(chunk[at + 2])}\n`;
    yield Buffer.from(text);
  }
}

function* writeObj({ vertices, normals, triangles }: MeshWithNormals): Iterable<Uint8Array> {
  yield Buffer.from(`# ${TITLE}\n`);
  yield* objLines('v', vertices, String);
  yield* objLines('vn', normals, (value) => value.toFixed(6));
  yield* objLines('f', triangles, (vertex) => `${vertex + 1}//${vertex + 1}`);
}

/** A chunk's memory may be used again by the next but one. */
export function writeMesh(format: MeshFormat, mesh: MeshWithNormals): Iterable<Uint8Array> {
  if (format === 'stl') return writeStlMesh(mesh, TITLE);
  return format === 'ply' ? writePly(mesh) : writeObj(mesh);
}

/** How far STL's single precision may move these vertices, in mm. */
export function stlRounding(vertices: Float64Array): number {
  return SINGLE_PRECISION * vertices.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
}

/** Says so if single precision is too coarse for a mesh's triangles, which happens far from the origin. */
export function stlWarnings({ vertices, triangles }: Mesh, area: number): string[] {
  const rounding = stlRounding(vertices);
  if (rounding < NOTICEABLE * Math.sqrt((3 * area) / triangles.length)) return [];
  return [
    `So far from the origin, STL rounds to ${rounding.toPrecision(1)} mm. PLY and OBJ do not.`,
  ];
}
