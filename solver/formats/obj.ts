/** Wavefront OBJ: its vertices and faces. Textures, materials and free-form surfaces are ignored. */
import { normalizeEach } from '../scan/mesh/mesh-normals.ts';
import { FaceCollector } from './common/face-collector.ts';
import type { ScanFormat } from './common/format.ts';
import { meshScan } from './common/mesh-scan.ts';
import { PointCollector } from './common/point-collector.ts';
import { unitsAtHead } from './common/unit-comments.ts';
import { scalingOf } from './common/units.ts';
import { readLines } from './common/words.ts';

export const objFormat: ScanFormat = {
  extensions: ['.obj'],
  async read(file, options) {
    const scaling = scalingOf(await unitsAtHead(file, options), options);
    const points = new PointCollector({ position: [0, 1, 2] }, scaling, 0);
    const faces = new FaceCollector();
    const values = new Float64Array(3);
    const normals: number[] = [];
    await readLines(file, options.progress, (words) => {
      const keyword = words.word();
      if (keyword === 'v') points.add(words.fill(values, 3), 'line', words.line);
      else if (keyword === 'vn' && faces.isEmpty) normals.push(...words.fill(values, 3));
      else if (keyword === 'f') {
        const corners: number[] = [];
        while (corners.length < 3 || words.hasMore()) {
          const index = words.number(true);
          if (index === 0) throw words.fault('a face names vertex 0, but OBJ counts from 1');
          corners.push(index < 0 ? points.rows + index : index - 1);
        }
        faces.add(corners, 'line', words.line);
      }
    });
    const scan = meshScan(points, faces, options);
    // Only faces tie normals to vertices, but a cloud lists one for each, in order.
    if (faces.isEmpty && normals.length === 3 * points.rows) {
      const leftOut = new Set(points.leftOut);
      const kept = normals.filter((_, at) => !leftOut.has(Math.floor(at / 3)));
      scan.cloud.normals = normalizeEach(Float32Array.from(kept));
    }
    return scan;
  },
};
