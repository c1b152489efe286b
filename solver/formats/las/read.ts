/** LAS and its compressed form, LAZ: the coordinates of every point format. */
import type { ScanFormat } from '../common/format.ts';
import { PointCollector, refuseTooManyPoints } from '../common/point-collector.ts';
import { checkRoom, readBinaryRecords, scalars, type RecordSet } from '../common/records.ts';
import { scalingOf } from '../common/units.ts';
import { readLasHeader, startsAsLas } from './header.ts';

export const lasFormat: ScanFormat = {
  extensions: ['.las', '.laz'],
  recognizes: startsAsLas,
  async read(file, options) {
    const header = await readLasHeader(file);
    const { count, scale, offset, min, max, compressed } = header;
    refuseTooManyPoints(count);
    const rest = { name: '', type: { bytes: header.stride - 12, read: () => 0 } };
    const axes = [...'xyz'].map((name) => ({ name, type: scalars.get('int32')! }));
    const set: RecordSet = { name: 'point', count, properties: [...axes, rest] };
    if (!compressed) checkRoom([set], file.size - header.start, false);

    const scaling = scalingOf(header.units, options);
    if (scaling.scale.assumed) {
      scaling.warnings.push(
        'It states no unit, and was read in millimetres. A survey is usually in metres: give --unit m.',
      );
    }
    const points = new PointCollector({ position: [0, 1, 2] }, scaling, compressed ? 0 : count);
    const values = new Float64Array(3);
    let outside = 0;
    const take = (stored: ArrayLike<number>): void => {
      let isInside = true;
      for (let axis = 0; axis < 3; axis++) {
        const value = (values[axis] = stored[axis] * scale[axis] + offset[axis]);
        isInside &&= value >= min[axis] - scale[axis] && value <= max[axis] + scale[axis];
      }
      if (!isInside) outside++;
      points.add(values, 'point', points.rows + 1);
    };
    if (compressed) await (await import('./laz.ts')).unpackLaz(file, header, take);
    else await readBinaryRecords(file, header.start, [{ ...set, take }], true, options.progress);
    const scan = points.finish();
    if (outside > 0 && max.some(Boolean)) {
      scan.warnings.push(
        `${outside} points lie outside the box that the header states: the file may be damaged.`,
      );
    }
    return scan;
  },
};
