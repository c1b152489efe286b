/** Geomview OFF as text, with the variants that add normals, colours or texture to each vertex. */
import { InputError } from '../../shared/errors.ts';
import { FaceCollector } from './common/face-collector.ts';
import type { ScanFormat } from './common/format.ts';
import { meshScan } from './common/mesh-scan.ts';
import { PointCollector, refuseTooManyPoints } from './common/point-collector.ts';
import { headerText } from './common/text.ts';
import { unitsAtHead } from './common/unit-comments.ts';
import { scalingOf, type Scaling } from './common/units.ts';
import { readLines, type Words } from './common/words.ts';

/** Some collections leave out the line end between the keyword and the first count. */
const KEYWORD = /^(?:st)?c?(n?)c?off(\d*)$/;
/** The fewest bytes that a vertex takes: "0 0 0" and a line end. */
const LEAST_VERTEX_BYTES = 6;

class OffReader {
  points?: PointCollector;
  readonly faces = new FaceCollector();
  vertexCount = 0;
  faceCount = 0;
  rows = 0;
  private hasKeyword = false;
  private values = new Float64Array(3);

  readHeader(words: Words, fileSize: number, scaling: Scaling): void {
    let first = words.word();
    if (!this.hasKeyword && !/^\d+$/.test(first)) {
      const keyword = KEYWORD.exec(first);
      if (!keyword) throw words.fault('this is not a 3D OFF file: it does not start with "OFF"');
      this.hasKeyword = true;
      if (keyword[1]) this.values = new Float64Array(6);
      first = keyword[2] || words.word();
      if (!first) return;
    }
    if (first === 'binary') throw words.fault('binary OFF is not supported; save it as text');
    if (!/^\d+$/.test(first)) throw words.fault('expected the numbers of vertices and faces');
    this.vertexCount = Number(first);
    this.faceCount = words.count();
    refuseTooManyPoints(this.vertexCount);
    if (LEAST_VERTEX_BYTES * (this.vertexCount + this.faceCount) > fileSize) throw this.cutShort();
    const normal = this.values.length > 3 ? [3, 4, 5] : undefined;
    this.points = new PointCollector({ position: [0, 1, 2], normal }, scaling, this.vertexCount);
  }

  readRow(words: Words, points: PointCollector): void {
    if (this.rows < this.vertexCount) {
      points.add(words.fill(this.values, this.values.length), 'line', words.line);
    } else if (this.rows < this.vertexCount + this.faceCount) {
      const corners: number[] = [];
      for (let left = words.count(); left > 0; left--) corners.push(words.number());
      this.faces.add(corners, 'line', words.line);
    }
    this.rows++;
  }

  cutShort(): InputError {
    const stated = `${this.vertexCount} vertices and ${this.faceCount} faces`;
    return new InputError(`the file is cut short: it does not hold the ${stated} that it states`);
  }
}

export const offFormat: ScanFormat = {
  extensions: ['.off'],
  recognizes: (head) => /^\s*C?N?OFF\s+\d+[ \t]+\d+[ \t]+\d+\s/.test(headerText(head)),
  async read(file, options) {
    const reader = new OffReader();
    const scaling = scalingOf(await unitsAtHead(file, options), options);
    await readLines(file, options.progress, (words) => {
      if (reader.points) reader.readRow(words, reader.points);
      else reader.readHeader(words, file.size, scaling);
    });
    if (!reader.points) throw new InputError('the file holds no points');
    const extra = reader.rows - reader.vertexCount - reader.faceCount;
    if (extra < 0) throw reader.cutShort();
    const scan = meshScan(reader.points, reader.faces, options);
    if (extra > 0) scan.warnings.push(`Ignored ${extra} lines after the last stated face.`);
    return scan;
  },
};
