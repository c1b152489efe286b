/** A first look at a cloud: its size, spacing and noise, and its normals at a few thousand points. */
import { quantile } from '../../../shared/statistics.ts';
import { distance, dot, mean, subtract, vectorAt, type Vector } from '../../../shared/vector.ts';
import { leastScatter } from '../points/normals.ts';
import { PointTree } from '../../math/point-tree.ts';
import { someIndices, thin } from '../../math/sampling.ts';

export interface Probe {
  point: Vector;
  normal: Vector;
  /** The neighbourhood's radius, and its rms distance from its plane. */
  reach: number;
  roughness: number;
  /** 1 for a disc of points, 0 for a line. */
  roundness: number;
}

export interface Survey {
  /** Of the cloud, thinned if it is large. */
  tree: PointTree;
  /** On smooth surface only. */
  probes: Probe[];
  center: Vector;
  /** The typical distance of the surface from its centre. */
  size: number;
  /** A place on the scanned surface nearly always has a point of the tree this close. */
  gap: number;
  noise: number;
}

/** Fewer points show neither normals nor a profile. */
const LEAST_POINTS = 200;
const TREE_POINTS = 200_000;
const PROBES = 3000;
/** Tried in turn, until a neighbourhood is wide enough for the noise. */
export const NEIGHBOURHOODS = [16, 40, 100];
/** Roughness over reach, below which a normal is good to a few degrees. */
export const FLAT = 0.07;
/** Three quarters of the neighbourhoods on an evenly scanned surface are rounder than 0.8. */
const ROUND = 0.6;
/** In an even scan, the 97th percentile of the reaches over their 75th. */
const CHANCE_REACH = 1.15;
/** Points that fill a ball have 0.35 or more. */
const SHAPELESS = 0.25;
/** Random sampling leaves a disc empty that should hold this many points once in a thousand times. */
const POINTS_IN_GAP = 7;
/** Of the size: exact data are still rounded to single precision or to a few decimals. */
const LEAST_NOISE = 2e-5;

function probeAt(tree: PointTree, positions: Float64Array, index: number, degree: number): Probe {
  const point = vectorAt(positions, index);
  const indices = new Int32Array(degree);
  const squares = new Float64Array(degree);
  const found = tree.nearestFew(point[0], point[1], point[2], indices, squares);
  const near = Array.from(indices.subarray(0, found), (other) => vectorAt(positions, other));
  const center = mean(near);
  const scatter = new Float64Array(6);
  for (const other of near) {
    const [x, y, z] = subtract(other, center);
    [x * x, x * y, x * z, y * y, y * z, z * z].forEach((term, at) => (scatter[at] += term));
  }
  const normal = new Float64Array(3);
  const roughness = Math.sqrt(leastScatter(scatter, normal) / Math.max(1, found - 3));
  const stray = Math.abs(dot([...normal], subtract(point, center))) > 2.5 * roughness + 1e-9;
  const reach = Math.sqrt(squares[found - 1]);
  const [xx, xy, xz, yy, yz, zz] = scatter;
  const minors = xx * yy + xx * zz + yy * zz - xy * xy - xz * xz - yz * yz;
  const roundness = (4 * minors) / (xx + yy + zz) ** 2 || 0;
  return { point, normal: [...normal], reach, roughness: stray ? reach : roughness, roundness };
}

/** A scan made of rows shows its surface only once it is thinned to the rows' own spacing. */
function evenSample(all: Float64Array): { positions: Float64Array; tree: PointTree } {
  for (let positions = thin(all, TREE_POINTS); ;) {
    const tree = new PointTree(positions);
    const count = positions.length / 3;
    const shapes = Array.from(
      someIndices(count, PROBES / 10),
      (index) => probeAt(tree, positions, index, NEIGHBOURHOODS[0]).roundness,
    );
    if (quantile(shapes, 0.25) > ROUND || count < 2 * PROBES) return { positions, tree };
    positions = thin(positions, Math.round(count / 2));
  }
}

/** Undefined where the points are too few or too scattered to show a surface. */
export function surveyCloud(all: Float64Array): Survey | undefined {
  if (all.length < 3 * LEAST_POINTS) return undefined;
  const { positions, tree } = evenSample(all);
  const chosen = [...someIndices(positions.length / 3, PROBES)];
  const flatness = ({ roughness, reach }: Probe): number => roughness / reach || 0;
  const flatnessWith = (degree: number): number => {
    const few = chosen.filter((_, rank) => rank % 10 === 0);
    return quantile(
      few.map((index) => flatness(probeAt(tree, positions, index, degree))),
      0.5,
    );
  };
  const trials = NEIGHBOURHOODS.map(flatnessWith);
  const good = Math.max(FLAT, Math.min(...trials));
  const degree = NEIGHBOURHOODS[trials.findIndex((trial) => trial <= good)];

  const every = chosen.map((index) => probeAt(tree, positions, index, degree));
  const probes = every.filter((probe) => flatness(probe) <= 1.7 * good && probe.roundness > ROUND);
  if (probes.length === 0) return undefined;
  const center = mean(probes.map(({ point }) => point));
  const size = quantile(
    probes.map(({ point }) => distance(point, center)),
    0.5,
  );
  const reaches = probes.map((probe) => probe.reach);
  const reach = Math.max(quantile(reaches, 0.75), quantile(reaches, 0.97) / CHANCE_REACH);
  const noise = quantile(
    probes.map(({ roughness }) => roughness),
    0.4,
  );
  if (good > SHAPELESS || !(reach > 0 && size > 0)) return undefined;
  return {
    tree,
    probes,
    center,
    size,
    gap: Math.max(reach * Math.sqrt(POINTS_IN_GAP / degree), 4 * noise),
    noise: Math.max(noise, LEAST_NOISE * size),
  };
}
