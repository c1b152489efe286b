/** A surface's parameters, arranged so that its poles and seams keep away from one region where they can. */
import {
  addScaled,
  basisAcross,
  cross,
  dot,
  mean,
  norm,
  normalize,
  pack,
  scale,
  subtract,
  TURN,
  type Vector,
} from '../../../shared/vector.ts';
import { meanParameter, sampleOf, type Surface } from '../../geometry/surface.ts';
import { PatchSurface, type FaceSurface } from '../../geometry/surfaces/patch.ts';
import { mostBy } from '../../math/statistics.ts';

export interface Chart {
  /** The same surface; a sphere's axis is turned. */
  surface: FaceSurface;
  /** The parameters of the region's middle. */
  middle: Vector;
  /** The area of a unit square of parameters there. */
  stretch: number;
}

/** An angle, brought within half a turn of 0. */
function wrapped(angle: number): number {
  return angle - TURN * Math.round(angle / TURN);
}

/** The axis for a sphere whose poles lie farthest from a region's outline, and outside it if possible. */
function axisFor(sphere: Surface, samples: Vector[], outline: Vector[]): Vector {
  const [inner, outer] = [samples, outline].map((points) =>
    points.map((point) => sphere.project(point).normal),
  );
  const clearance = (axis: Vector, normals: Vector[]): number =>
    1 - normals.reduce((most, normal) => Math.max(most, Math.abs(dot(axis, normal))), 0);
  const [u, v] = basisAcross(normalize(mean(inner)));
  const axes = [
    ...Array.from({ length: 12 }, (_, step) =>
      addScaled(scale(u, Math.cos((step * TURN) / 24)), v, Math.sin((step * TURN) / 24)),
    ),
    ...inner,
    ...(outer.length > 2 ? sampleOf({ positions: pack(outer) }).directions.toSpliced(1, 1) : []),
  ].filter((axis) => norm(axis) > 0.5);
  const clear = mostBy(axes, (axis) => clearance(axis, [...inner, ...outer]));
  return clearance(clear, [...inner, ...outer]) > 0.1
    ? clear
    : mostBy(axes, (axis) => clearance(axis, outer));
}

/** `samples` are spread over the region, and `outline` along its borders. */
export function chartFor(fitted: FaceSurface, samples: Vector[], outline: Vector[]): Chart {
  let surface = fitted;
  if (!(fitted instanceof PatchSurface)) {
    surface =
      fitted.locus === 'centre'
        ? fitted.with({ direction: axisFor(fitted, samples, outline) })
        : fitted.anchoredAt(mean(samples));
  }
  const parameters = samples.map(([x, y, z]) => surface.parametersOf(x, y, z));
  const [u, v] = surface.domain.map((domain, axis) =>
    meanParameter(
      domain,
      parameters.map((pair) => pair[axis]),
    ),
  );
  const [here, nudge] = [surface.evaluate(u, v), 1e-4];
  const square = cross(
    subtract(surface.evaluate(u + nudge, v), here),
    subtract(surface.evaluate(u, v + nudge), here),
  );
  return { surface, middle: [u, v], stretch: norm(square) / nudge ** 2 };
}

/**
 * What a path adds to the area on its left, −∫ v du, and how far it advances in u. The area is not a
 * number if the path crosses the seam of a periodic v.
 */
export function sweptBy(
  { surface, middle, stretch }: Chart,
  path: Vector[],
): [area: number, advance: number] {
  const [across, along] = surface.domain;
  const level = along.poles?.length === 1 ? along.poles[0] : middle[1];
  let [area, advance, lastU, lastV] = [0, 0, NaN, NaN];
  path.forEach(([x, y, z], index) => {
    const [u, raw] = surface.parametersOf(x, y, z);
    const v = along.periodic ? wrapped(raw - level) : raw - level;
    if (index > 0) {
      const step = across.periodic ? wrapped(u - lastU) : u - lastU;
      area -= along.periodic && Math.abs(v - lastV) > Math.PI ? NaN : (step * (v + lastV)) / 2;
      advance += step;
    }
    [lastU, lastV] = [u, v];
  });
  return [area * stretch, advance];
}

/** Whether outlines with these sums cannot bound a face that the mesh shows with about this area. */
export function isInsideOut(
  { surface, stretch }: Chart,
  area: number,
  advance: number,
  meshArea: number,
  least: number,
): boolean {
  const [across, along] = surface.domain;
  const winds = across.periodic === true && Math.abs(advance) > 1;
  if (winds && !along.poles?.length) return true;
  if (!surface.hasCentre) return area < least;
  // A sphere or torus may be the whole surface less its holes, or hold a pole.
  const whole = stretch * TURN * (along.periodic ? TURN : 2);
  return !winds && area < least && meshArea < whole / 3;
}
