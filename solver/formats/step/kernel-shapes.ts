/** Walks the kernel's shapes. Its objects live outside the JavaScript heap and must be deleted. */
import type { OpenCascadeInstance, TopoDS_Shape } from 'replicad-opencascadejs';
import type { Vector } from '../../../shared/vector.ts';

interface Owned {
  delete(): void;
}
interface Coordinates {
  X(): number;
  Y(): number;
  Z(): number;
}

export type Own = <Value extends Owned>(value: Value) => Value;

/** Deletes what `work` passes to `own`, however it ends. */
export function owning<Result>(work: (own: Own) => Result): Result {
  const owned: Owned[] = [];
  try {
    return work((value) => {
      owned.push(value);
      return value;
    });
  } finally {
    for (const value of owned.reverse()) value.delete();
  }
}

export function coordinatesOf(value: Coordinates): Vector {
  return [value.X(), value.Y(), value.Z()];
}

/** Reads a point or direction, and deletes it. */
export function takeVector(value: Coordinates & Owned): Vector {
  const vector = coordinatesOf(value);
  value.delete();
  return vector;
}

/** Visits sub-shapes in the kernel's order. One that is used twice is visited twice, and lives only then. */
export function visitShapes(
  openCascade: OpenCascadeInstance,
  shape: TopoDS_Shape,
  kind: 'SOLID' | 'FACE' | 'EDGE' | 'VERTEX',
  visit: (found: TopoDS_Shape) => void,
): void {
  const kinds = openCascade.TopAbs_ShapeEnum;
  const explorer = new openCascade.TopExp_Explorer(
    shape,
    kinds[`TopAbs_${kind}`],
    kinds.TopAbs_SHAPE,
  );
  try {
    for (; explorer.More(); explorer.Next()) owning((own) => visit(own(explorer.Current())));
  } finally {
    explorer.delete();
  }
}

/** Numbers shapes from 0 as they first appear. The kernel's own maps are not bound. */
export function shapeNumbering(
  openCascade: OpenCascadeInstance,
  own: Own,
): (shape: TopoDS_Shape) => number {
  const byHash = new Map<number, [TopoDS_Shape, number][]>();
  let count = 0;
  return (shape) => {
    const hash = openCascade.ReplicadShapeHasher.HashCode(shape, 2 ** 31 - 1);
    const alike = byHash.get(hash) ?? [];
    const known = alike.find(([other]) => other.IsSame(shape));
    if (known) return known[1];
    byHash.set(hash, [...alike, [own(shape.Oriented('TopAbs_FORWARD')), count]]);
    return count++;
  };
}
