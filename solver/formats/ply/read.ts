/** PLY clouds and meshes, as text or binary. */
import { InputError } from '../../../shared/errors.ts';
import { columnsByName, labelColumn, unitsInNames } from '../common/columns.ts';
import { FaceCollector } from '../common/face-collector.ts';
import type { ScanFormat } from '../common/format.ts';
import { meshScan } from '../common/mesh-scan.ts';
import { PointCollector, refuseTooManyPoints } from '../common/point-collector.ts';
import {
  checkRoom,
  readBinaryRecords,
  readTextRecords,
  type RecordSet,
} from '../common/records.ts';
import { decodedLines, unitsInComments } from '../common/unit-comments.ts';
import { joinUnits, scalingOf } from '../common/units.ts';
import { parsePlyHeader, startsAsPly } from './header.ts';

const HEADER_BYTES = 2 ** 18;
/** Some programs end binary data with a line end. */
const TRAILING_BYTES = 2;

function scalarNames({ properties }: RecordSet): string[] {
  return properties.map(({ name, list }) => (list ? '' : name));
}

function collectFaces(face: RecordSet | undefined): FaceCollector {
  const faces = new FaceCollector();
  const indices = face?.properties.find(({ name, list }) => list && /^vertex_ind/i.test(name));
  if (!face || !indices) return faces;
  const corners: number[] = [];
  const label = labelColumn(scalarNames(face));
  indices.corners = corners;
  face.take = (values, place, number) =>
    faces.add(corners, place, number, label === undefined ? undefined : values[label]);
  return faces;
}

export const plyFormat: ScanFormat = {
  extensions: ['.ply'],
  recognizes: startsAsPly,
  async read(file, options) {
    const { progress } = options;
    const header = parsePlyHeader(await file.read(0, HEADER_BYTES));
    const { elements, encoding } = header;
    const vertex = elements.find(({ name }) => name === 'vertex');
    if (!vertex?.count) throw new InputError('the file holds no points: it has no vertices');
    refuseTooManyPoints(vertex.count);
    const faces = collectFaces(elements.find(({ name }) => name === 'face'));
    checkRoom(elements, file.size - header.bytes, encoding === 'ascii');
    const names = scalarNames(vertex);
    const columns = columnsByName(names, 'vertex property');
    if (columns.normal && !/n/i.test(names[columns.normal[0]])) columns.normal = undefined;
    const commented = unitsInComments(decodedLines(header.comments), options);
    const stated = joinUnits(unitsInNames(names, columns), commented, options);
    const points = new PointCollector(columns, scalingOf(stated, options), vertex.count);
    vertex.take = (values, place, number) => points.add(values, place, number);

    let end = file.size;
    if (encoding === 'ascii') await readTextRecords(file, header.lines, elements, progress);
    else {
      const little = encoding === 'binary_little_endian';
      end = await readBinaryRecords(file, header.bytes, elements, little, progress);
    }
    const scan = meshScan(points, faces, options);
    if (file.size - end > TRAILING_BYTES) {
      scan.warnings.push(
        `The file is ${file.size - end} bytes longer than its header states: it may be damaged.`,
      );
    }
    const isZero = (value: number, at: number): boolean => at % 3 < 2 || value === 0;
    if (header.isFlat && scan.cloud.positions.every(isZero)) scan.cloud.dimension = 2;
    return scan;
  },
};
