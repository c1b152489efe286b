/** Nominal, actual and difference. Both models are in the scan's coordinates. */
import type { Model } from '../../../shared/model.ts';
import type { NominalDimension } from '../../../shared/nominal.ts';
import type { FitResult } from '../../../shared/result.ts';
import { DEGREE, norm, type Vector } from '../../../shared/vector.ts';
import { angleOfShapes } from '../../fit/constraints/orientation.ts';
import { elementOf } from '../../fit/system/element.ts';
import type { Shape } from '../../geometry/shape.ts';
import { sumOf } from '../../math/statistics.ts';

type Entry = Model['symmetries' | 'primitives'][number];
type Row = Omit<NominalDimension, 'id' | 'difference'>;
/** A shape as the nominal has it, then as it was fitted. */
type Both = [Shape, Shape];

/** Directions of the nominal within this many radians of each other are meant to be parallel. */
const EXACT = 1e-5;

/** The distance from a point to a shape's plane, axis or centre. */
const gapTo = (shape: Shape, point: Vector): number => norm(shape.offsetOf(point));

/** How a primitive lies to a symmetry or another primitive. No alignment changes these. */
function relation(own: Both, other: Both, name: string): Row[] {
  const row = (
    dimension: string,
    unit: Row['unit'],
    measure: (a: Shape, b: Shape) => number,
  ): Row[] => {
    const [nominal, actual] = [0, 1].map((side) => measure(own[side], other[side]));
    // What is zero, or square, by design is held by a constraint.
    const designed = nominal < 1e-3 || (unit === 'degrees' && nominal > 90 - 1e-3);
    return designed ? [] : [{ dimension: `${dimension} ${name}`, unit, nominal, actual }];
  };
  const directed = (shape: Shape): boolean => shape.locus !== 'centre';
  if (directed(own[0]) && directed(other[0]) && angleOfShapes(own[0], other[0]) * DEGREE > EXACT) {
    return row('angle to', 'degrees', angleOfShapes);
  }
  const rank = (shape: Shape): number => (shape.isFlat ? 2 : directed(shape) ? 1 : 0);
  return row('distance from', 'mm', (a, b) =>
    rank(a) > rank(b) ? gapTo(a, b.point) : gapTo(b, a.point),
  );
}

function sizesOf(nominal: Entry, actual: FitResult['symmetries' | 'primitives'][number]): Row[] {
  const values: Entry = actual;
  const rows = (['radius', 'majorRadius', 'minorRadius', 'halfAngle'] as const).flatMap(
    (field): Row[] => {
      const [from, to] = [nominal[field], values[field]];
      if (from === undefined || to === undefined || actual.undetermined.includes(field)) return [];
      const unit = field === 'halfAngle' ? 'degrees' : 'mm';
      return [
        {
          dimension: field,
          unit,
          nominal: from,
          actual: to,
          uncertainty: actual.uncertainty[field],
        },
      ];
    },
  );
  if (!nominal.step || !values.step) return rows;
  return [
    {
      dimension: 'pitch',
      unit: 'mm',
      nominal: norm(nominal.step),
      actual: norm(values.step),
      uncertainty: actual.uncertainty.length,
    },
  ];
}

/**
 * `offsets` holds, by label, the mean deviation of a segment's points from the nominal. A primitive's
 * offset is that of all its copies, so it says how much thicker every tooth is.
 */
export function compare(
  nominal: Model,
  result: FitResult,
  offsets: Map<number, number>,
): NominalDimension[] {
  const frame = { dimension: result.dimension, origin: [0, 0, 0] };
  const entries = new Map<string, Entry>(
    [...nominal.symmetries, ...nominal.primitives].map((each) => [each.id, each]),
  );
  const both = (actual: Entry): Both =>
    [entries.get(actual.id) as Entry, actual].map((entry) => elementOf(entry, frame).shape) as Both;
  const dimensions = result.symmetries.flatMap((symmetry) =>
    sizesOf(entries.get(symmetry.id) as Entry, symmetry).map((row) => ({
      id: symmetry.id,
      ...row,
    })),
  );
  const offsetOf = (copies: { label: number; points: number }[]): Row => ({
    dimension: 'offset',
    unit: 'mm',
    nominal: 0,
    actual:
      sumOf(copies, ({ points, label }) => points * (offsets.get(label) ?? 0)) /
      sumOf(copies, ({ points }) => points),
  });
  const flats: Entry[] = [];
  for (const primitive of result.primitives) {
    const { id, under, copies } = primitive;
    const own = both(primitive);
    const rows = sizesOf(entries.get(id) as Entry, primitive);
    rows.push(offsetOf(copies));
    if (own[0].isFlat) {
      const facing = flats.find((other) => angleOfShapes(own[0], both(other)[0]) * DEGREE < EXACT);
      if (facing) rows.push(...relation(own, both(facing), facing.id));
      else flats.push(primitive);
    } else if (own[0].hasRadius) {
      rows.push({
        dimension: 'position',
        unit: 'mm',
        nominal: 0,
        actual: gapTo(own[0], own[1].point),
      });
    }
    for (const symmetry of result.symmetries) {
      const placed = symmetry.type !== 'translation' && symmetry.undetermined.length === 0;
      if (placed && under.includes(symmetry.id))
        rows.push(...relation(own, both(symmetry), symmetry.id));
    }
    dimensions.push(...rows.map((row) => ({ id, ...row })));
  }
  for (const { id, copies } of result.freeforms ?? []) dimensions.push({ id, ...offsetOf(copies) });
  return dimensions.map((row) => ({ ...row, difference: row.actual - row.nominal }));
}
