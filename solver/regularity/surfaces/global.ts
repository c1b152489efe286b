/** The symmetries of the whole scan. Faces and inertia only suggest them; the points decide. */
import {
  DEGREE,
  addScaled,
  basisAcross,
  cross,
  dot,
  norm,
  normalize,
  reject,
  subtract,
} from '../../../shared/vector.ts';
import type { Vector } from '../../../shared/vector.ts';
import { leastSquares } from '../../math/cholesky.ts';
import { anchoredAt, makeShape, type Shape } from '../../geometry/shape.ts';
import { searchAround, searchAxis, turnAbout, type Axis } from './axis-search.ts';
import { inertiaOf, stationaryDirections } from './moments.ts';
import type { Patches } from '../search/congruent-faces.ts';
import type { Pattern } from '../search/patterns.ts';
import {
  TRIVIAL_GROUP,
  contains,
  extended,
  shapesIn,
  type PointGroup,
} from '../../geometry/symmetries/point-group.ts';
import { commonDirections } from '../search/seeds.ts';
import { anchorOf, headingOf } from './surface.ts';
import { confirm, type Witness } from './verify.ts';

/** As a share of the size: every symmetry passes this near the centroid, unless the sampling is very uneven. */
const NEAR_CENTRE = 0.2;
const SAME_DIRECTION = Math.sin(3 * DEGREE);
/** A pattern that maps less than this share of the faces is no candidate. */
const LEAST_SHARE = 0.5;
/** A part with several axes of high order has about the same inertia in all directions. */
const ISOTROPIC = 0.75;
const MOST_AXES = 16;

export interface GlobalSymmetries {
  revolution?: Shape;
  /** Beside the revolution's own. */
  shapes: Shape[];
}

/** Each once, and only those near the centre. */
function distinct({ centre, size }: Witness, shapes: Shape[]): Shape[] {
  const kept: Shape[] = [];
  for (const shape of shapes.map((each) => anchoredAt(each, centre))) {
    const near = (point: Vector, share: number): boolean =>
      norm(subtract(shape.point, point)) < share * size;
    const repeated = kept.some(
      ({ point, direction }) =>
        norm(cross(direction, shape.direction)) < SAME_DIRECTION && near(point, 0.02),
    );
    if (near(centre, NEAR_CENTRE) && !repeated) kept.push(shape);
  }
  return kept;
}

/** Exactly along or across the group's first generator, where it nearly is. */
function squared(group: PointGroup, shape: Shape): Shape {
  const main = group.generators[0]?.direction;
  if (!main) return shape;
  if (norm(cross(main, shape.direction)) < SAME_DIRECTION) return { ...shape, direction: main };
  const across = Math.abs(dot(main, shape.direction)) < SAME_DIRECTION;
  return across ? { ...shape, direction: normalize(reject(shape.direction, main)) } : shape;
}

/** The point that all the generators keep, nearest to the centre. */
function fixedPoint(generators: Shape[], centre: Vector): Vector {
  const planes = generators.flatMap(({ kind, point, direction }) =>
    (kind === 'mirror' ? [direction] : basisAcross(direction)).map((normal) => ({ normal, point })),
  );
  // Rows that are nearly alike must not send the point far along what they leave free.
  const pulls = [
    [1e-2, 0, 0],
    [0, 1e-2, 0],
    [0, 0, 1e-2],
  ];
  const heights = planes.map(({ normal, point }) => dot(normal, subtract(point, centre)));
  const shift = leastSquares(
    [...planes.map(({ normal }) => normal), ...pulls],
    [...heights, 0, 0, 0],
  );
  return addScaled(centre, [...shift], 1);
}

export function findGlobalSymmetries(
  witness: Witness,
  patches: Patches,
  patterns: Pattern[],
): GlobalSymmetries {
  const { centre } = witness;
  const inertia = inertiaOf(witness);
  const broad = patterns
    .filter(({ share }) => share > LEAST_SHARE)
    .sort((a, b) => b.share - a.share);
  const ofKind = (kind: string): Shape[] =>
    broad.flatMap(({ shape }) => (shape.kind === kind ? shape : []));
  const assigned = patches.all.reduce((sum, { points }) => sum + points, 0);
  const shapeless = inertia.isotropy > ISOTROPIC && assigned < witness.scan.points / 2;
  const directions = [
    ...(shapeless ? stationaryDirections(witness) : []),
    ...commonDirections(patches.all, 4),
    ...inertia.axes,
  ];
  const turned = patches.all.slice(0, 40).flatMap(({ geometry }) => {
    const direction = geometry.type === 'plane' ? undefined : headingOf(geometry);
    return direction ? turnAbout({ point: anchorOf(geometry), direction }, Math.PI) : [];
  });
  const lines = distinct(witness, [
    ...ofKind('rotation'),
    ...distinct(witness, turned).slice(0, 3),
    ...directions.map((direction) => turnAbout({ point: centre, direction }, Math.PI)),
  ]).slice(0, MOST_AXES);

  const axes: Axis[] = [];
  const mirrorAcross = ({ point, direction }: Shape): Shape | undefined =>
    confirm(witness, makeShape('mirror', { point, direction }));
  for (const line of lines) {
    const axis = searchAxis(witness, line);
    if (axis.order === Infinity) {
      const mirror = mirrorAcross(axis.shape);
      const shapes = mirror ? [{ ...mirror, direction: axis.shape.direction }] : [];
      const point = fixedPoint([axis.shape, ...shapes], centre);
      return {
        revolution: { ...axis.shape, point },
        shapes: shapes.map((each) => ({ ...each, point })),
      };
    }
    axes.push(axis);
    if (axis.order > 5 || (axis.order > 2 && inertia.isotropy < ISOTROPIC)) break;
  }

  let group = TRIVIAL_GROUP;
  const admit = (shape: Shape | undefined, order = 0): void => {
    if (!shape) return;
    const whole = order ? { ...shape, order, angle: (2 * Math.PI) / order } : shape;
    if (!contains(group, whole)) group = extended(group, squared(group, whole));
  };
  const hasMirror = (test: (normal: Vector) => boolean): boolean =>
    shapesIn(group, centre).some(({ kind, direction }) => kind === 'mirror' && test(direction));
  const turning = axes.filter(({ order }) => order > 1).sort((a, b) => b.order - a.order);
  for (const { shape, order } of turning) admit(shape, order);
  const [main] = turning;
  const planes = distinct(witness, [
    ...ofKind('mirror'),
    ...directions.map((direction) => makeShape('mirror', { point: centre, direction })),
  ]);
  if (!main || main.order === 2) {
    for (const plane of planes) if (!contains(group, plane)) admit(confirm(witness, plane));
  }
  for (const axis of main ? turning.slice(0, 3) : axes.slice(0, 2)) {
    const along = axis.shape.direction;
    if (main && !hasMirror((normal) => norm(cross(normal, along)) < SAME_DIRECTION))
      admit(mirrorAcross(axis.shape));
    const through = (normal: Vector): boolean => Math.abs(dot(normal, along)) < SAME_DIRECTION;
    if (!hasMirror(through)) admit(searchAround(witness, axis, 'mirror'));
    const crossed = shapesIn(group, centre).some(
      ({ kind, direction }) => kind === 'rotation' && through(direction),
    );
    const level = hasMirror((normal) => !through(normal));
    if (!crossed && !level) admit(searchAround(witness, axis, 'rotation'), 2);
  }
  return { shapes: shapesIn(group, fixedPoint(group.generators, centre)) };
}
