/** The section of a part that is extruded or turned, and how it sweeps out that part. */
import { InputError } from '../../../shared/errors.ts';
import { intoPlane, moveDirection, movePoint } from '../../../shared/isometry.ts';
import type { ExtrusionSweep, SectionPlane, Sweep } from '../../../shared/result.ts';
import type { Scan } from '../../../shared/scan.ts';
import { planeThrough } from '../../../shared/section.ts';
import {
  addScaled,
  basisAcross,
  canonicalSense,
  cross,
  DEGREE,
  dot,
  normalize,
  reject,
  scale,
  sine,
  subtract,
  vectorAt,
  type Vector,
} from '../../../shared/vector.ts';
import { pick, randomIndices, thinned } from '../../math/sampling.ts';
import { fold, inAxisFrame, type SweepAxis } from './axis.ts';
import { probeCloud, type ProbedCloud } from './probes.ts';
import { findSweep, follow, type SweptCloud } from './sweep.ts';

/** A section is made from at most this many points. More add time and memory, and nothing to a fit. */
const MOST_POINTS = 2_000_000;
/** So many points place the sweep of a given plane to a hundredth of the noise. */
const PLACING_POINTS = 100_000;
/** Noise and corners alone leave out less than this share of the points. */
const NOTABLE_SHARE = 0.005;
/** Walls that scatter this many times the noise about their profile have draft or form error. */
const NOTABLE_SCATTER = 3;
/** Scatter under this share of the part's size earns no warning: it is 8 µm on an 80 mm part. */
const NEGLIGIBLE = 2.5e-4;
/** The sine of the angle by which a given plane may miss the axis: it changes a length by 0.004%. */
const ASKEW = Math.sin(0.5 * DEGREE);

/** The extrusion's ends, as heights above a plane. */
function extrusionFrom(
  plane: SectionPlane,
  swept: SweptCloud,
  positions: Float64Array,
): ExtrusionSweep {
  const { axis, ends, walls } = swept;
  const above = (point: Vector): number => dot(subtract(point, plane.point), plane.normal);
  const sense = Math.sign(dot(axis.direction, plane.normal));
  const [from, to] = [-1, 1].map((side) => {
    const end = ends.find((each) => each.side === side * sense);
    if (end) return above(addScaled(axis.point, axis.direction, end.height));
    const outermost = (most: number, index: number): number =>
      Math.max(most, side * above(vectorAt(positions, index)));
    return side * walls.reduce(outermost, -Infinity);
  });
  return { type: 'extrusion', from, to, ...(ends.length < 2 && { openEnds: true }) };
}

function departures({ axis, share, scatter }: SweptCloud, { noise, size }: ProbedCloud): string[] {
  const warnings: string[] = [];
  if (1 - share > NOTABLE_SHARE) {
    warnings.push(
      `${(100 * (1 - share)).toFixed(1)}% of the points do not follow the ${axis.type}, so a solid made from this section lacks what they show.`,
    );
  }
  if (scatter > Math.max(NOTABLE_SCATTER * noise, NEGLIGIBLE * size)) {
    warnings.push(
      `The walls depart from a true ${axis.type} by ${scatter.toPrecision(2)} mm rms, which is more than the noise.`,
    );
  }
  return warnings;
}

/** The section's plane and sweep. Its origin is nearest the scan's, so an upright part keeps its coordinates. */
function placeSection(swept: SweptCloud, positions: Float64Array): [SectionPlane, Sweep] {
  const { point, type } = swept.axis;
  const direction = canonicalSense(swept.axis.direction);
  if (type === 'revolution') {
    const normal = cross(direction, basisAcross(direction)[0]);
    return [
      { point: reject(point, direction), normal, xAxis: direction },
      { type, point: [0, 0], direction: [1, 0] },
    ];
  }
  const base = extrusionFrom(planeThrough([0, 0, 0], direction), swept, positions);
  const plane = planeThrough(scale(direction, (base.from + base.to) / 2), direction);
  return [plane, extrusionFrom(plane, swept, positions)];
}

function foldNormals(axis: SweepAxis, local: Float64Array, normals: Float64Array): Float32Array {
  const turned = inAxisFrame({ ...axis, point: [0, 0, 0] }, normals);
  const folded = new Float32Array(normals.length);
  for (let index = 0; index < normals.length / 3; index++) {
    const [a, b, h] = vectorAt(turned, index);
    const outward = (): number => dot([a, b], normalize([local[3 * index], local[3 * index + 1]]));
    folded.set(normalize(axis.type === 'extrusion' ? [a, b] : [h, outward()]), 3 * index);
  }
  return folded;
}

/** Every point of the walls, carried along the sweep into one plane. */
export function automaticSection({ kind, cloud, labels }: Scan): Scan {
  const chosen = randomIndices(cloud.positions.length / 3, MOST_POINTS);
  const positions = pick(cloud.positions, chosen);
  const probed = probeCloud(positions);
  const found = probed && findSweep(positions, probed);
  if (!found) {
    const cause = probed
      ? 'the part is neither extruded nor turned about an axis'
      : 'the points are too few or too scattered to show an extrusion or an axis';
    const height = Number((probed?.center[2] ?? positions[2]).toFixed(2));
    throw new InputError(
      `${cause}, so give the section's plane, such as --section z=${height} or --section px,py,pz,nx,ny,nz`,
    );
  }
  const swept = follow(found.axis, positions, probed, 2);
  const [plane, sweep] = placeSection(swept, positions);
  const axis: SweepAxis = {
    type: sweep.type,
    point: plane.point,
    direction: sweep.type === 'extrusion' ? plane.normal : plane.xAxis,
  };
  const walls = swept.walls.map((index) => chosen[index]);
  const local = inAxisFrame(axis, pick(cloud.positions, walls));
  const normals = cloud.normals && foldNormals(axis, local, pick(cloud.normals, walls));
  const warnings = departures(swept, probed);
  if (positions.length < cloud.positions.length) {
    warnings.push(`The section was made from ${chosen.length} of the points, chosen at random.`);
  }
  return {
    kind,
    cloud: { dimension: 2, positions: fold(axis.type, local), ...(normals && { normals }) },
    ...(labels && { labels: walls.map((index) => labels[index]) }),
    plane,
    sweep,
    warnings,
  };
}

/** How a given plane's section sweeps, if the part extrudes along its normal or turns in it. */
export function sweepThrough(
  plane: SectionPlane,
  all: Float64Array,
): { sweep?: Sweep; warnings: string[] } {
  const positions = thinned(all, PLACING_POINTS);
  const probed = probeCloud(positions);
  if (!probed) return { warnings: [] };
  const inward = intoPlane(plane);
  const suits = ({ type, point, direction }: SweepAxis): boolean =>
    type === 'extrusion'
      ? sine(direction, plane.normal) < ASKEW
      : Math.abs(dot(direction, plane.normal)) < ASKEW &&
        Math.abs(movePoint(inward, point)[2]) < ASKEW * probed.size;
  const found = findSweep(positions, probed, plane.normal, suits);
  if (!found) return { warnings: [] };
  const swept = follow(found.axis, positions, probed, 1);
  const { type, point, direction } = swept.axis;
  const sweep: Sweep =
    type === 'extrusion'
      ? extrusionFrom(plane, swept, positions)
      : {
          type,
          point: movePoint(inward, point).slice(0, 2),
          direction: canonicalSense(normalize(moveDirection(inward, direction).slice(0, 2))),
        };
  // A plane through a boss beyond the main body's end does not cut the profile that extrudes.
  if (sweep.type === 'extrusion' && (sweep.from > 0 || sweep.to < 0)) return { warnings: [] };
  return { sweep, warnings: departures(swept, probed) };
}
