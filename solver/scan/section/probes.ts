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
  /** How round the neighbourhood is: 1 for a disc of points, 0 for a line. */
  roundness: number;
}

export interface ProbedCloud {
  /** A tree over the cloud, which is thinned if it is large. */
  tree: PointTree;
  /** The probes that lie on smooth surface. */
  probes: Probe[];
  center: Vector;
  /** The typical distance of the surface from its centre. */
  size: number;
  /** The sampling gap: a place on the scanned surface nearly always has a point of the tree this close. */
  gap: number;
  noise: number;
}

/** Fewer points show neither normals nor a profile. */
const LEAST_POINTS = 200;
const TREE_POINTS = 200_000;
const PROBES = 3000;
/** These neighbour counts are tried in turn, until a neighbourhood is wide enough for the noise. */
export const NEIGHBOURHOODS = [16, 40, 100];
/** A normal is good to a few degrees if its neighbourhood's roughness is under this share of its radius. */
export const FLAT = 0.07;
/** The least roundness of a usable neighbourhood. In an even scan, three quarters are rounder than 0.8. */
const ROUND = 0.6;
/** The 97th percentile of the neighbourhoods' radii is this many times the 75th, in an even scan. */
const CHANCE_REACH = 1.15;
/** Points show no surface if roughness over radius exceeds this. Those that fill a ball have 0.35 or more. */
const SHAPELESS = 0.25;
/** The gap is the radius of a disc that should hold this many points. One in a thousand is empty by chance. */
const POINTS_IN_GAP = 7;
/** The noise is at least this share of the size: even exact data are rounded, as to single precision. */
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

/** Probes a cloud. Undefined where the points are too few or too scattered to show a surface. */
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
