/** STL, as text or binary. Its stored normals are often wrong, so the corners' order decides. */
import { InputError } from '../../../shared/errors.ts';
import type { Progress } from '../../../shared/progress.ts';
import { FaceCollector, refuseTooManyTriangles } from '../common/face-collector.ts';
import type { InputFile } from '../common/file.ts';
import { READING, type ScanFormat } from '../common/format.ts';
import { meshScan } from '../common/mesh-scan.ts';
import { PointCollector } from '../common/point-collector.ts';
import { viewOf } from '../common/records.ts';
import { decodeLine, isText } from '../common/text.ts';
import { unitsAtHead, unitsInComments } from '../common/unit-comments.ts';
import { scalingOf } from '../common/units.ts';
import { VertexWelder } from '../common/vertex-welder.ts';
import { readLines } from '../common/words.ts';

const HEADER_BYTES = 84;
const TRIANGLE_BYTES = 50;
const CHUNK_TRIANGLES = 2 ** 16;
const TAIL_BYTES = 1024;

/** Takes a corner's coordinates, and returns the index of its vertex. */
type CornerSink = (corner: Float64Array) => number;

async function readText(
  file: InputFile,
  take: CornerSink,
  faces: FaceCollector,
  progress?: Progress,
): Promise<void> {
  const tail = await file.read(Math.max(0, file.size - TAIL_BYTES), TAIL_BYTES);
  const ending = tail.toString('latin1').replaceAll('\0', '').toLowerCase();
  if (!/end ?solid(?![^]*(^\s*solid|facet normal|endloop))/m.test(ending)) {
    throw new InputError('the file is cut short, or is not STL: it does not end with "endsolid"');
  }
  const corner = new Float64Array(3);
  let corners: number[] = [];
  await readLines(file, progress, (words) => {
    while (words.hasMore()) {
      const keyword = words.word();
      if (keyword === 'solid' || keyword === 'endsolid') return;
      if (keyword === 'vertex') corners.push(take(words.fill(corner, 3)));
      else if (keyword === 'loop' && corners.length > 0)
        throw words.fault('a facet has no "endloop"');
      else if (keyword === 'endloop') {
        if (corners.length < 3) throw words.fault(`a facet has only ${corners.length} vertices`);
        faces.add(corners, 'line', words.line);
        corners = [];
      }
    }
  });
}

async function readBinary(
  file: InputFile,
  count: number,
  take: CornerSink,
  faces: FaceCollector,
  progress?: Progress,
): Promise<void> {
  const corner = new Float64Array(3);
  const corners = [0, 0, 0];
  for (let first = 0; first < count; first += CHUNK_TRIANGLES) {
    const rows = Math.min(CHUNK_TRIANGLES, count - first);
    const view = viewOf(
      await file.read(HEADER_BYTES + first * TRIANGLE_BYTES, rows * TRIANGLE_BYTES),
    );
    for (let row = 0; row < rows; row++) {
      // The first twelve bytes are the normal.
      for (let side = 0, at = row * TRIANGLE_BYTES + 12; side < 3; side++) {
        for (let axis = 0; axis < 3; axis++, at += 4) corner[axis] = view.getFloat32(at, true);
        corners[side] = take(corner);
      }
      faces.add(corners, 'triangle', first + row + 1);
    }
    progress?.(READING, (first + rows) / count);
  }
}

function triangleCount(head: Buffer, fileSize: number, warnings: string[]): number {
  if (fileSize < HEADER_BYTES) throw new InputError('the file is cut short inside its header');
  const stated = head.readUInt32LE(HEADER_BYTES - 4);
  const held = (fileSize - HEADER_BYTES) / TRIANGLE_BYTES;
  const counts = `its header states ${stated} triangles, but it holds ${Math.floor(held)}`;
  if (stated > held) throw new InputError(`the file is cut short: ${counts}`);
  // Programs that stream their output may leave the count at 0.
  const count = stated === 0 && Number.isInteger(held) ? held : stated;
  if (held >= stated + 1) warnings.push(`Read ${count} triangles of this file: ${counts}.`);
  refuseTooManyTriangles(count);
  return count;
}

export const stlFormat: ScanFormat = {
  extensions: ['.stl'],
  async read(file, options) {
    const { progress } = options;
    // Many binary files start with "solid" too, but their count has a byte that text cannot have.
    const head = await file.read(0, 512);
    const isSized =
      head.length >= HEADER_BYTES &&
      file.size === HEADER_BYTES + TRIANGLE_BYTES * head.readUInt32LE(HEADER_BYTES - 4);
    const isBinary = isSized || !isText(head);
    const stated = isBinary
      ? unitsInComments(decodeLine(head, 0, HEADER_BYTES - 4).split('\0'), options)
      : await unitsAtHead(file, options, /^\s*(?=solid)|^\s*#/i);
    const points = new PointCollector({ position: [0, 1, 2] }, scalingOf(stated, options), 0);
    const faces = new FaceCollector();
    const welder = new VertexWelder();
    const take: CornerSink = (corner) => {
      const index = welder.indexOf(corner);
      if (index === points.rows) points.add(corner, 'vertex', index + 1);
      return index;
    };
    const warnings: string[] = [];
    if (!isBinary) await readText(file, take, faces, progress);
    else await readBinary(file, triangleCount(head, file.size, warnings), take, faces, progress);
    const scan = meshScan(points, faces, options);
    return { ...scan, warnings: [...warnings, ...scan.warnings] };
  },
};
