/** The symmetries of the whole scan. Faces and inertia only suggest them; the points decide. */
import {
  addScaled,
  AXES,
  basisAcross,
  DEGREE,
  dot,
  norm,
  normalize,
  reject,
  scale,
  sine,
  subtract,
  type Vector,
} from '../../../shared/vector.ts';
import {
  contains,
  extended,
  shapesIn,
  TRIVIAL_GROUP,
  type PointGroup,
} from '../../geometry/symmetries/point-group.ts';
import { Symmetry } from '../../geometry/symmetries/symmetry.ts';
import { leastSquares } from '../../math/least-squares.ts';
import type { FaceIndex } from '../search/congruent-faces.ts';
import type { Pattern } from '../search/patterns.ts';
import { commonDirections } from '../search/seeds.ts';
import { searchAround, searchAxis, turnAbout, type AxisOrder } from './axis-search.ts';
import { inertiaOf, stationaryDirections } from './moments.ts';
import { confirm, type Verifier } from './verify.ts';

/** Every symmetry passes within this share of the size from the centroid, unless sampling is very uneven. */
const NEAR_CENTRE = 0.2;
const SAME_DIRECTION = Math.sin(3 * DEGREE);
/** A pattern that maps less than this share of the faces is no candidate. */
const LEAST_SHARE = 0.5;
/** Inertia counts as the same in all directions if its least variance is this share of its greatest. */
const ISOTROPIC = 0.75;
const MOST_AXES = 16;

export interface GlobalSymmetries {
  revolution?: Symmetry;
  /** The rotations and mirrors, other than those that the revolution implies. */
  shapes: Symmetry[];
}

/** The symmetries that pass near the centre, each once. */
function distinct({ centre, size }: Verifier, shapes: Symmetry[]): Symmetry[] {
  const kept: Symmetry[] = [];
  for (const shape of shapes.map((each) => each.anchoredAt(centre))) {
    const near = (point: Vector, share: number): boolean =>
      norm(subtract(shape.point, point)) < share * size;
    const repeated = kept.some(
      ({ point, direction }) =>
        sine(direction, shape.direction) < SAME_DIRECTION && near(point, 0.02),
    );
    if (near(centre, NEAR_CENTRE) && !repeated) kept.push(shape);
  }
  return kept;
}

/** A symmetry turned exactly along or across the group's first generator, where it nearly is. */
function squared(group: PointGroup, shape: Symmetry): Symmetry {
  const main = group.generators[0]?.direction;
  if (!main) return shape;
  if (sine(main, shape.direction) < SAME_DIRECTION) return shape.with({ direction: main });
  const across = Math.abs(dot(main, shape.direction)) < SAME_DIRECTION;
  return across ? shape.with({ direction: normalize(reject(shape.direction, main)) }) : shape;
}

/** The point that all the generators keep, nearest to the centre. */
function fixedPoint(generators: Symmetry[], centre: Vector): Vector {
  const planes = generators.flatMap(({ type, point, direction }) =>
    (type === 'mirror' ? [direction] : basisAcross(direction)).map((normal) => ({ normal, point })),
  );
  // Rows that are nearly alike must not send the point far along what they leave free.
  const pulls = AXES.map((axis) => scale(axis, 1e-2));
  const heights = planes.map(({ normal, point }) => dot(normal, subtract(point, centre)));
  const shift = leastSquares(
    [...planes.map(({ normal }) => normal), ...pulls],
    [...heights, 0, 0, 0],
  );
  return addScaled(centre, [...shift], 1);
}

export function findGlobalSymmetries(
  verifier: Verifier,
  faceIndex: FaceIndex,
  patterns: Pattern[],
): GlobalSymmetries {
  const { centre } = verifier;
  const inertia = inertiaOf(verifier);
  const broad = patterns
    .filter(({ share }) => share > LEAST_SHARE)
    .sort((a, b) => b.share - a.share);
  const ofKind = (kind: string): Symmetry[] =>
    broad.flatMap(({ shape }) => (shape.type === kind ? shape : []));
  const assigned = faceIndex.all.reduce((sum, { points }) => sum + points, 0);
  const shapeless = inertia.isotropy > ISOTROPIC && assigned < verifier.scan.points / 2;
  const directions = [
    ...(shapeless ? stationaryDirections(verifier) : []),
    ...commonDirections(faceIndex.all, 4),
    ...inertia.axes,
  ];
  const turned = faceIndex.all
    .slice(0, 40)
    .flatMap(({ surface }) => (surface.hasAxis ? turnAbout(surface, Math.PI) : []));
  const lines = distinct(verifier, [
    ...ofKind('rotation'),
    ...distinct(verifier, turned).slice(0, 3),
    ...directions.map((direction) => turnAbout({ point: centre, direction }, Math.PI)),
  ]).slice(0, MOST_AXES);

  const axes: AxisOrder[] = [];
  const mirrorAcross = ({ point, direction }: Symmetry): Symmetry | undefined =>
    confirm(verifier, Symmetry.mirror({ point, direction }));
  for (const line of lines) {
    const axis = searchAxis(verifier, line);
    if (axis.order === Infinity) {
      const mirror = mirrorAcross(axis.shape);
      const shapes = mirror ? [mirror.with({ direction: axis.shape.direction })] : [];
      const point = fixedPoint([axis.shape, ...shapes], centre);
      return {
        revolution: Symmetry.rotation({ point, direction: axis.shape.direction }, Infinity),
        shapes: shapes.map((each) => each.with({ point })),
      };
    }
    axes.push(axis);
    if (axis.order > 5 || (axis.order > 2 && inertia.isotropy < ISOTROPIC)) break;
  }

  let group = TRIVIAL_GROUP;
  const admit = (shape: Symmetry | undefined, order = 0): void => {
    if (!shape) return;
    const whole = order ? Symmetry.rotation(shape, order) : shape;
    if (!contains(group, whole)) group = extended(group, squared(group, whole));
  };
  const hasMirror = (test: (normal: Vector) => boolean): boolean =>
    shapesIn(group, centre).some(({ type, direction }) => type === 'mirror' && test(direction));
  const turning = axes.filter(({ order }) => order > 1).sort((a, b) => b.order - a.order);
  for (const { shape, order } of turning) admit(shape, order);
  const [main] = turning;
  const planes = distinct(verifier, [
    ...ofKind('mirror'),
    ...directions.map((direction) => Symmetry.mirror({ point: centre, direction })),
  ]);
  if (!main || main.order === 2) {
    for (const plane of planes) if (!contains(group, plane)) admit(confirm(verifier, plane));
  }
  for (const axis of main ? turning.slice(0, 3) : axes.slice(0, 2)) {
    const along = axis.shape.direction;
    if (main && !hasMirror((normal) => sine(normal, along) < SAME_DIRECTION))
      admit(mirrorAcross(axis.shape));
    const through = (normal: Vector): boolean => Math.abs(dot(normal, along)) < SAME_DIRECTION;
    if (!hasMirror(through)) admit(searchAround(verifier, axis, 'mirror'));
    const crossed = shapesIn(group, centre).some(
      ({ type, direction }) => type === 'rotation' && through(direction),
    );
    const level = hasMirror((normal) => !through(normal));
    if (!crossed && !level) admit(searchAround(verifier, axis, 'rotation'), 2);
  }
  return { shapes: shapesIn(group, fixedPoint(group.generators, centre)) };
}
