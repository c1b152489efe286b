/** A first look at a cloud: its size, spacing and noise, and its normals at a few thousand points. */
import { quantile } from '../../../shared/statistics.ts';
import { distance, dot, mean, subtract, vectorAt, type Vector } from '../../../shared/vector.ts';
import { PointTree } from '../../math/point-tree.ts';
import { randomIndices, thinned } from '../../math/sampling.ts';
import { quantileOf } from '../../math/statistics.ts';
import { localPlane } from '../points/normals.ts';
import { measureScale } from '../points/scale.ts';

export interface Probe {
  point: Vector;
  normal: Vector;
  /** The neighbourhood's radius, and its rms distance from its plane. */
  reach: number;
  roughness: number;
  /** 1 for a disc of points, 0 for a line. */
  roundness: number;
}

export interface ProbedCloud {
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
  const { indices, reach } = tree.around(point, degree);
  const { centroid, normal, squares, scatter } = localPlane(positions, indices);
  const roughness = Math.sqrt(squares / Math.max(1, indices.length - 3));
  const outlier = Math.abs(dot(normal, subtract(point, centroid))) > 2.5 * roughness + 1e-9;
  const roundness = (4 * scatter.minors) / scatter.trace ** 2 || 0;
  return { point, normal, reach, roughness: outlier ? reach : roughness, roundness };
}

/** A scan made of rows shows its surface only once it is thinned to the rows' own spacing. */
function evenSample(all: Float64Array): { positions: Float64Array; tree: PointTree } {
  for (let positions = thinned(all, TREE_POINTS); ;) {
    const tree = new PointTree(positions);
    const count = positions.length / 3;
    const shapes = Array.from(
      randomIndices(count, PROBES / 10),
      (index) => probeAt(tree, positions, index, NEIGHBOURHOODS[0]).roundness,
    );
    if (quantile(shapes, 0.25) > ROUND || count < PROBES) return { positions, tree };
    positions = thinned(positions, Math.round(count / 2));
  }
}

/** Undefined where the points are too few or too scattered to show a surface. */
export function probeCloud(all: Float64Array): ProbedCloud | undefined {
  if (all.length < 3 * LEAST_POINTS) return undefined;
  const { positions, tree } = evenSample(all);
  const chosen = [...randomIndices(positions.length / 3, PROBES)];
  const flatness = ({ roughness, reach }: Probe): number => roughness / reach || 0;
  const flatnessWith = (degree: number): number => {
    const few = chosen.filter((_, rank) => rank % 10 === 0);
    return quantileOf(few, 0.5, (index) => flatness(probeAt(tree, positions, index, degree)));
  };
  const trials = NEIGHBOURHOODS.map(flatnessWith);
  const good = Math.max(FLAT, Math.min(...trials));
  const degree = NEIGHBOURHOODS[trials.findIndex((trial) => trial <= good)];

  const every = chosen.map((index) => probeAt(tree, positions, index, degree));
  const probes = every.filter((probe) => flatness(probe) <= 1.7 * good && probe.roundness > ROUND);
  if (probes.length === 0) return undefined;
  const center = mean(probes.map(({ point }) => point));
  const size = quantileOf(probes, 0.5, ({ point }) => distance(point, center));
  const reaches = probes.map((probe) => probe.reach);
  const reach = Math.max(quantile(reaches, 0.75), quantile(reaches, 0.97) / CHANCE_REACH);
  if (good > SHAPELESS || !(reach > 0 && size > 0)) return undefined;
  const { noise } = measureScale({ positions, tree }, 3);
  return {
    tree,
    probes,
    center,
    size,
    gap: Math.max(reach * Math.sqrt(POINTS_IN_GAP / degree), 4 * noise),
    noise: Math.max(noise, LEAST_NOISE * size),
  };
}
