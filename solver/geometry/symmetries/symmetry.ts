/** A mirror, a rotation or a translation, and the copies that symmetries make one after another. */
import type { Dimension } from '../../../shared/cloud.ts';
import type { ListedSymmetry } from '../../../shared/findings.ts';
import type { LocusKind, SymmetryGeometry, SymmetryType } from '../../../shared/geometry.ts';
import {
  compose,
  IDENTITY,
  reflectionIn,
  rotationAbout,
  translationBy,
  type Isometry,
} from '../../../shared/isometry.ts';
import type { StartValues } from '../../../shared/model.ts';
import type { FitResult } from '../../../shared/result.ts';
import {
  canonicalSense,
  norm,
  scale,
  sine,
  to3D,
  TURN,
  UP,
  type Vector,
} from '../../../shared/vector.ts';
import {
  ANGLE,
  Shape,
  SHIFT_U,
  SHIFT_V,
  SHIFT_W,
  statedFields,
  TILT_U,
  TILT_V,
  type Axis,
  type ShapeFields,
  type Unknown,
} from '../shape.ts';

/** The golden angle is far from every simple fraction of a turn: what it keeps in place, all turns keep. */
export const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

export interface SymmetryFields extends ShapeFields {
  /** A rotation's order. While it is 0 the angle is an unknown. It is infinite for a revolution. */
  order: number;
}

export class Symmetry extends Shape {
  readonly type: SymmetryType;
  readonly dimension: Dimension;
  readonly order: number;

  constructor(
    type: SymmetryType,
    dimension: Dimension,
    fields: Partial<SymmetryFields>,
    defaults?: SymmetryFields,
  ) {
    super(fields, defaults);
    this.type = type;
    this.dimension = dimension;
    this.order = fields.order ?? defaults?.order ?? 0;
  }

  static mirror({ point, direction }: Axis, dimension: Dimension = 3): Symmetry {
    return new Symmetry('mirror', dimension, { point: to3D(point), direction: to3D(direction) });
  }

  /** The right-handed rotation by a whole turn divided by the order. */
  static rotation({ point, direction }: Axis, order: number, dimension: Dimension = 3): Symmetry {
    const angle = order === Infinity ? GOLDEN_ANGLE : TURN / order;
    return new Symmetry('rotation', dimension, { point: to3D(point), direction, order, angle });
  }

  static translation(step: Vector, dimension: Dimension = 3): Symmetry {
    return new Symmetry('translation', dimension, { point: to3D(step) });
  }

  with(fields: Partial<SymmetryFields>): this {
    return new Symmetry(this.type, this.dimension, fields, this) as this;
  }

  /** A rotation of this order, in the same sense. */
  withOrder(order: number): this {
    return this.with({ order, angle: (this.angle < 0 ? -TURN : TURN) / order });
  }

  get locus(): LocusKind {
    if (this.type === 'rotation') return this.dimension === 2 ? 'centre' : 'axis';
    return this.type === 'mirror' ? 'flat' : 'step';
  }

  get unknowns(): Unknown[] {
    if (this.type === 'mirror') return [SHIFT_W, TILT_U, TILT_V].slice(0, this.dimension);
    if (this.type === 'translation') return [SHIFT_U, SHIFT_V, SHIFT_W].slice(0, this.dimension);
    const axis = this.dimension === 2 ? [SHIFT_U, SHIFT_V] : [SHIFT_U, SHIFT_V, TILT_U, TILT_V];
    return this.order === 0 ? [...axis, ANGLE] : axis;
  }

  get isRevolution(): boolean {
    return this.order === Infinity;
  }

  /** The vector by which a translation moves. */
  get step(): Vector {
    return this.point;
  }

  /** After how many copies it repeats. A translation never does, nor a rotation of unknown order. */
  get period(): number {
    return this.type === 'mirror' ? 2 : this.order || Infinity;
  }

  /** The index from 0 up to the period that names the same copy. */
  reduce(index: number): number {
    const { period } = this;
    return period === Infinity ? index : ((index % period) + period) % period;
  }

  /** Whether it is a mirror or rotation in the same place as another, to within an angle's sine and a length. */
  coincides(other: Symmetry, tilt: number, reach: number): boolean {
    if (this.type !== other.type || this.type === 'translation') return false;
    return sine(this.direction, other.direction) < tilt && norm(other.offsetOf(this.point)) < reach;
  }

  /** The isometry that makes copy `index`. */
  motion(index = 1): Isometry {
    const { type, point, direction } = this;
    if (index === 0) return IDENTITY;
    if (type === 'translation') return translationBy(scale(point, index));
    if (type === 'rotation') return rotationAbout(point, direction, index * this.angle);
    return index % 2 === 0 ? IDENTITY : reflectionIn(point, direction);
  }

  geometry(): SymmetryGeometry {
    const { type, order, dimension } = this;
    const [point, direction] = [this.point, this.direction].map((each) => each.slice(0, dimension));
    if (type === 'translation') return { type, step: point };
    if (type === 'mirror') return { type, point, normal: direction };
    const angle = (Math.sign(this.angle) * 360) / order;
    return { type, point, ...(dimension === 3 && { direction }), order, angle };
  }

  /** Its entry in a part's list of symmetries, where a rotation of every order is a revolution. */
  listed(coverage: number, global: boolean): ListedSymmetry {
    const geometry = this.geometry();
    if (geometry.type !== 'rotation' || this.order < Infinity)
      return { ...geometry, global, coverage };
    const { point, direction } = geometry;
    return {
      type: 'revolution',
      point,
      ...(direction && { direction: canonicalSense(direction) }),
      global,
      coverage,
    };
  }
}

/** Makes a symmetry from its JSON. Fields that are missing get neutral values. */
export function symmetryOf(
  values: StartValues & { type: SymmetryType },
  dimension: Dimension,
): Symmetry {
  const fields = { ...statedFields(values), order: values.order };
  const upright = values.type === 'rotation' && dimension === 2;
  return new Symmetry(values.type, dimension, upright ? { ...fields, direction: UP } : fields);
}

/** The symmetries that a fitted primitive is under, in order. */
export function symmetriesOf(result: FitResult, { under }: { under: string[] }): Symmetry[] {
  return under.flatMap((name) =>
    result.symmetries.flatMap((each) =>
      each.id === name ? symmetryOf(each, result.dimension) : [],
    ),
  );
}

/** What carries a base primitive that is `under` these symmetries to one of its copies. */
export function motionTo(under: Symmetry[], copy: number[]): Isometry {
  let motion = IDENTITY;
  for (let level = 0; level < under.length; level++) {
    if (copy[level] === 0) continue;
    const next = under[level].motion(copy[level]);
    motion = motion === IDENTITY ? next : compose(motion, next);
  }
  return motion;
}

/** The indices of every copy: all round each rotation and mirror, and `along` each translation. */
export function allCopies(under: Symmetry[], along: (level: number) => number[]): number[][] {
  return under.reduce(
    (copies: number[][], { period }, level) => {
      const indices = period === Infinity ? along(level) : [...Array(period).keys()];
      return copies.flatMap((copy) => indices.map((index) => [...copy, index]));
    },
    [[]],
  );
}
