/** Splits a 3D scan into faces, each on one primitive. See docs/method/segmentation.md. */
import { UNASSIGNED, type Cloud } from '../../../shared/cloud.ts';
import type { Progress } from '../../../shared/progress.ts';
import { refine } from '../../geometry/surfaces/refine.ts';
import { evenly } from '../../math/sampling.ts';
import type { Segmentation, SegmentOptions } from '../segmentation.ts';
import { describe } from './assign.ts';
import { findBlends } from './blends.ts';
import { settleBorders } from './borders.ts';
import { closeBores, discoverBores } from './bores.ts';
import { isSmooth, type Noise } from './choose.ts';
import { retypeAboutAxes } from './coaxial.ts';
import { splitFaces } from './connect.ts';
import { discoverNarrowFaces, discoverWideFaces } from './discover.ts';
import { divideFaces } from './divide.ts';
import { discoverFlats } from './facet-normals.ts';
import { releaseFreeform } from './freeform.ts';
import { GROWTH_BAND, TRIAL_POINTS } from './grow.ts';
import { EXACT, measureNoise, MOST_FORM, noiseOf } from './noise.ts';
import {
  emptyPartition,
  LEAST_FACE_POINTS,
  membersOf,
  relabel,
  type Partition,
} from './partition.ts';
import type { PointGraph } from './point-graph.ts';
import { gatherRings } from './rings.ts';
import { findRoughFaces } from './rough-faces.ts';
import { joinBrokenStrips } from './strips.ts';
import { refitFaces, tidy } from './tidy.ts';
import { warpOf } from './warp.ts';
import { workingCloudOf, type WorkingCloud } from './working-cloud.ts';

const NARROW_ROUNDS = 2;
const DIVIDING_ROUNDS = 2;
const BLENDING_ROUNDS = 2;
const MOST_ATTEMPTS = 3;
/** A measured warp is raised by this factor: its fragments cover only part of a face, which departs further. */
const WARP_MARGIN = 1.3;
/** Once faces are whole, this many points tell apart what the first trials could not. */
const CAREFUL_POINTS = 400;
const FINAL_POINTS = 5000;

/** Numbers the faces from 0, largest first. */
function renumber(partition: Partition): void {
  const faces = membersOf(partition)
    .map((points, label) => ({
      points,
      surface: partition.surfaces[label],
      noise: partition.noises[label],
    }))
    .filter(({ points }) => points.length > 0)
    .sort((a, b) => b.points.length - a.points.length);
  partition.labels.fill(UNASSIGNED);
  partition.noises = faces.map(({ noise }) => noise);
  partition.surfaces = faces.map(({ points, surface }, label) => {
    relabel(partition, points, label);
    return refine(surface, partition.graph.positions, evenly(points, FINAL_POINTS)).surface;
  });
}

function addNarrowFaces(partition: Partition, progress?: Progress): void {
  const rounds = isSmooth(partition.noise) ? NARROW_ROUNDS : 1;
  for (let round = 1; round <= rounds; round++) {
    progress?.('Finding faces', round / (NARROW_ROUNDS + 1));
    if (!discoverNarrowFaces(partition)) break;
    gatherRings(partition);
    tidy(partition);
  }
}

function facesUnder(graph: PointGraph, noise: Noise, progress?: Progress): Partition {
  const partition = emptyPartition(graph, noise);
  progress?.('Finding faces', 0);
  discoverWideFaces(partition);
  tidy(partition);
  addNarrowFaces(partition, progress);
  return partition;
}

function facesOfMesh({ graph, size }: WorkingCloud, progress?: Progress): Partition {
  const noise = { total: EXACT * size, formShare: 0 };
  const partition = emptyPartition(graph, noise);
  progress?.('Finding faces', 0);
  discoverFlats(partition);
  discoverWideFaces(partition);
  tidy(partition);
  findRoughFaces(partition, { roughness: noise.total, noise, usual: noise.total }, size);
  if (partition.noise === noise) addNarrowFaces(partition, progress);
  return partition;
}

function facesUnderMeasuredNoise({ graph, size }: WorkingCloud, progress?: Progress): Partition {
  let scatter = measureNoise(graph, size);
  for (let attempt = 1; ; attempt++) {
    const partition = facesUnder(graph, scatter.noise, progress);
    findRoughFaces(partition, scatter, size);
    const warp =
      attempt < MOST_ATTEMPTS && scatter.roughness > EXACT * size ? warpOf(partition) : 0;
    if (warp <= partition.noise.total || warp > MOST_FORM * size) return partition;
    const total = WARP_MARGIN * warp;
    scatter = { ...scatter, noise: noiseOf(total, scatter.roughness), usual: total };
  }
}

export function findFaces(working: WorkingCloud, options: SegmentOptions = {}): Partition {
  const { graph, size } = working;
  const { tolerance, progress } = options;
  if (graph.count < LEAST_FACE_POINTS || size === 0) {
    return emptyPartition(graph, { total: EXACT, formShare: 0 });
  }
  const partition = tolerance
    ? facesUnder(
        graph,
        noiseOf(tolerance / GROWTH_BAND, measureNoise(graph, size).roughness),
        progress,
      )
    : (graph.exactNormals ? facesOfMesh : facesUnderMeasuredNoise)(working, progress);
  tidy(partition);
  for (let round = 0; round < DIVIDING_ROUNDS && divideFaces(partition); round++) {
    settleBorders(partition);
    refitFaces(partition, false, CAREFUL_POINTS);
    tidy(partition, CAREFUL_POINTS);
  }
  joinBrokenStrips(partition);
  for (let round = 0; round < BLENDING_ROUNDS && findBlends(partition); round++) {
    splitFaces(partition);
    refitFaces(partition, false, CAREFUL_POINTS);
    tidy(partition, CAREFUL_POINTS);
  }
  releaseFreeform(partition);
  discoverBores(partition);
  if (!isSmooth(partition.noise)) settleBorders(partition);
  joinBrokenStrips(partition);
  refitFaces(partition, true, 2 * TRIAL_POINTS);
  closeBores(partition);
  settleBorders(partition);
  renumber(partition);
  retypeAboutAxes(partition);
  return partition;
}

export function segmentSurfaces(cloud: Cloud, options: SegmentOptions = {}): Segmentation {
  options.progress?.('Measuring the noise', 0);
  const working = workingCloudOf(cloud);
  const partition = findFaces(working, options);
  options.progress?.('Assigning points', 0);
  return describe(cloud, working, partition, options.tolerance);
}
