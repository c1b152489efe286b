/** Leica PTX: one or more grids of points, each under a ten-line header that ends in its pose. */
import { InputError } from '../../shared/errors.ts';
import type { ScanFormat } from './common/format.ts';
import { PointCollector, refuseTooManyPoints } from './common/point-collector.ts';
import { unitsAtHead } from './common/unit-comments.ts';
import { scalingOf } from './common/units.ts';
import { readLines } from './common/words.ts';

const POSE_LINE = 6;
const HEADER_LINES = 10;

export const ptxFormat: ScanFormat = {
  extensions: ['.ptx'],
  async read(file, options) {
    const scaling = scalingOf(await unitsAtHead(file, options), options, 'm');
    if (scaling.scale.assumed) {
      scaling.warnings.push('It was read in metres, as PTX usually is; if it is not, give --unit.');
    }
    const points = new PointCollector({ position: [0, 1, 2] }, scaling, 0);
    /** The images of the x, y and z axes, then the origin. */
    const pose = Array.from({ length: 4 }, () => new Float64Array(3));
    const values = new Float64Array(3);
    let line = 0;
    let count = 0;
    await readLines(file, options.progress, (words) => {
      if (line === 0) count = words.count();
      else if (line === 1) refuseTooManyPoints((count *= words.count()));
      else if (line >= HEADER_LINES) {
        const [x, y, z] = words.fill(values, 3);
        // A ray that met nothing is written as 0 0 0.
        const missing = x === 0 && y === 0 && z === 0 ? NaN : 0;
        for (let axis = 0; axis < 3; axis++) {
          values[axis] =
            missing + x * pose[0][axis] + y * pose[1][axis] + z * pose[2][axis] + pose[3][axis];
        }
        points.add(values, 'line', words.line);
      } else if (line >= POSE_LINE) words.fill(pose[line - POSE_LINE], 3);
      if (++line === HEADER_LINES + count) line = 0;
    });
    if (line > 0) {
      const held = Math.max(0, line - HEADER_LINES);
      throw new InputError(
        `the file is cut short: its header states ${count} points, but it holds ${held}`,
      );
    }
    return points.finish(true);
  },
};
