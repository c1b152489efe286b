/** Adds patches to a 3D reconstruction, for the areas that its primitives leave unassigned. */
import type { Cloud } from '../../shared/cloud.ts';
import type { Findings } from '../../shared/findings.ts';
import { movePoint, type Isometry } from '../../shared/isometry.ts';
import type { Reconstruction } from '../../shared/operations.ts';
import { DEGREE, distance, vectorAt } from '../../shared/vector.ts';
import { modelOf, namer, narrowedTo } from '../fit/model-of.ts';
import { fitCopies, withPatches, type PatchPoints } from '../fit/patches/fit-copies.ts';
import { finenessOf } from '../fit/patches/fit-patch.ts';
import {
  componentsOf,
  nodeCount,
  subgraph,
  type SurfaceGraph,
} from '../fit/patches/surface-graph.ts';
import { sampleOf } from '../geometry/surface.ts';
import { surfacesByLabel } from '../geometry/surfaces/index.ts';
import { motionTo, symmetryOf, type Symmetry } from '../geometry/symmetries/symmetry.ts';
import { PointTree } from '../math/point-tree.ts';
import { pick, randomIndices } from '../math/sampling.ts';
import { mostBy, sumOf } from '../math/statistics.ts';
import { repeatsOf, type Repeats, type ScanPoints } from '../regularity/patches/repeats.ts';
import type { SymmetricModel } from '../regularity/surfaces/find-symmetries.ts';
import { claims, type Claimant } from '../segment/patches/claim.ts';
import { cover, nearestSources, type Coverage } from '../segment/patches/cover.ts';
import { freeSurface } from '../segment/patches/free-surface.ts';
import { scrapsOf } from '../segment/patches/scraps.ts';
import type { SegmentOptions } from '../segment/segmentation.ts';

/** A freeform area has at least this many points. A smaller place is mended when the solid is built. */
const FEWEST_POINTS = 300;
/** A patch has at least this many in each copy. */
const FEWEST_IN_PATCH = 40;
/** Almost no point lies more than this many times the noise from its face. */
const NOISE_WIDTH = 4;
/** A point is part of a copy within this many spacings of it. */
const COVERED = 2;

/** The nodes of a piece that are nearer to one of them than to its images: all, unless it maps onto itself. */
function baseOf(piece: SurfaceGraph, motions: Isometry[], reach: number): number[] {
  const nodes = [...Array(nodeCount(piece)).keys()];
  if (motions.length === 1) return nodes;
  const tree = new PointTree(piece.positions);
  const imagesOf = (node: number): number[] =>
    motions.slice(1).map((motion) => {
      const [x, y, z] = movePoint(motion, vectorAt(piece.positions, node));
      return tree.nearest(x, y, z, reach);
    });
  const clearance = (node: number): number => {
    const place = vectorAt(piece.positions, node);
    return Math.min(...motions.slice(1).map((motion) => distance(place, movePoint(motion, place))));
  };
  const seed = mostBy(Array.from(randomIndices(nodes.length, 200)), clearance);
  const sourceOf = nearestSources(piece, [seed, ...imagesOf(seed).filter((node) => node >= 0)]);
  return nodes.filter((node) => sourceOf[node] === 0);
}

/** The patches of the whole free surface, each fitted to one of its copies. */
function patchesOn(
  graph: SurfaceGraph,
  known: Symmetry[],
  scan: ScanPoints,
  coverage: Coverage,
  progress: SegmentOptions['progress'],
): (Claimant & Repeats)[] {
  const pieces = componentsOf(graph).filter(({ length }) => length >= FEWEST_POINTS);
  const samples = pieces.map((nodes) => sampleOf(graph, nodes));
  const covered = new Uint8Array(nodeCount(graph));
  const tree = new PointTree(graph.positions);
  const reach = Math.hypot(COVERED * coverage.spacing, 2 * coverage.tolerance);
  const total = sumOf(pieces, ({ length }) => length);
  return pieces.flatMap((all, index) => {
    progress?.('Fitting patches', sumOf(pieces.slice(0, index), ({ length }) => length) / total);
    const left = all.filter((node) => !covered[node]);
    if (left.length < FEWEST_POINTS) return [];
    return componentsOf(subgraph(graph, left)).flatMap((ranks) => {
      if (ranks.length < FEWEST_POINTS || covered[left[ranks[0]]]) return [];
      const piece = subgraph(
        graph,
        ranks.map((rank) => left[rank]),
      );
      const repeats = repeatsOf(piece, samples.slice(index + 1), known, scan, coverage);
      // A symmetry that was found is offered to the other pieces, so that they share it.
      known.push(...repeats.under.filter((symmetry) => !known.includes(symmetry)));
      const motions = repeats.copies.map((copy) => motionTo(repeats.under, copy));
      return cover(piece, baseOf(piece, motions, reach), coverage).map(({ nodes, surface }) => {
        const places = pick(piece.positions, nodes);
        for (const motion of motions.slice(1)) {
          for (const node of nodes) {
            const [x, y, z] = movePoint(motion, vectorAt(piece.positions, node));
            for (const other of tree.within(x, y, z, reach)) covered[other] = 1;
          }
        }
        return { surface, places, motions, ...repeats };
      });
    });
  });
}

/** The model without the primitives that are mostly scraps of freeform areas. */
export function withoutScraps(
  cloud: Cloud,
  found: SymmetricModel,
  tolerance?: number,
): SymmetricModel {
  const { segmentation, model, proposals } = found;
  const scraps = scrapsOf(cloud, segmentation, tolerance);
  if (scraps.size === 0) return found;
  const kept = model.primitives.filter(
    ({ copies }) => 2 * copies.filter(({ label }) => scraps.has(label)).length < copies.length,
  );
  const labels = new Set(kept.flatMap(({ copies }) => copies.map(({ label }) => label)));
  return {
    ...found,
    model: narrowedTo(model, kept),
    proposals: proposals.filter((proposal) => proposal.labels.every((label) => labels.has(label))),
  };
}

/** The same reconstruction if no area is freeform. */
export function reconstructPatches(
  cloud: Cloud,
  found: Reconstruction,
  { tolerance, progress }: SegmentOptions,
): Reconstruction {
  const { result, model } = found;
  const findings = result.findings as Findings;
  // Scraps of freeform may have raised the noise that was measured.
  const noise = Math.min(findings.noise, result.rms || Infinity);
  const { positions } = cloud;
  const tree = new PointTree(positions);
  const graph = freeSurface(cloud, found.labels, tree, { noise, fewest: FEWEST_POINTS });
  if (!graph || nodeCount(graph) < FEWEST_POINTS) return found;
  const coverage: Coverage = {
    ...finenessOf(graph.positions, noise, tolerance),
    tolerance: Math.max(tolerance ?? 0, NOISE_WIDTH * noise),
    fewest: FEWEST_IN_PATCH,
  };
  const ids = new Map(result.symmetries.map((each) => [symmetryOf(each, 3), each.id]));
  const listed = findings.symmetries.flatMap((each) =>
    each.type === 'revolution' ? [] : symmetryOf(each, 3),
  );
  const known = [...ids.keys(), ...listed];
  const offered = known.length;
  const claimants = patchesOn(graph, known, { positions, tree }, coverage, progress);
  const claimed = claims(cloud, found.labels, tree, surfacesByLabel(result), claimants, coverage);

  const name = namer(model);
  const labels = found.labels.slice();
  let last = labels.reduce((most, label) => Math.max(most, label), -1);
  const patches = claimants.flatMap(({ surface, under, copies: indices }, index): PatchPoints[] => {
    const copies = claimed[index].flatMap(({ own, beyond }, at) => {
      if (own.length < FEWEST_IN_PATCH) return [];
      last++;
      for (const point of own) labels[point] = last;
      const [held, near] = [own, beyond].map((points) => pick(positions, points));
      return { label: last, copy: indices[at], positions: held, beyond: near };
    });
    if (copies.length === 0) return [];
    for (const symmetry of under) if (!ids.has(symmetry)) ids.set(symmetry, name(symmetry.type));
    return [{ id: name('patch'), under: under.map((each) => ids.get(each)!), surface, copies }];
  });
  if (patches.length === 0) return found;
  const symmetries = new Map([...ids].map(([symmetry, id]) => [id, symmetry]));
  const free = [...symmetries.keys()].slice(result.symmetries.length);
  const fitted = fitCopies(patches, symmetries, free, coverage);
  const whole = withPatches(result, fitted);
  const isListed = (symmetry: Symmetry): boolean =>
    listed.some(
      (each) =>
        each.order === symmetry.order && each.coincides(symmetry, DEGREE, 3 * coverage.spacing),
    );
  const discovered = known.slice(offered).flatMap((symmetry) => {
    const id = ids.get(symmetry);
    if (!id || isListed(symmetry)) return [];
    const copies = patches.flatMap((patch) => (patch.under.includes(id) ? patch.copies : []));
    const share = sumOf(copies, (copy) => copy.positions.length) / positions.length;
    return fitted.symmetries.get(id)!.listed(share, false);
  });
  whole.findings = {
    ...findings,
    unassignedShare: 1 - whole.points / labels.length,
    symmetries: [...findings.symmetries, ...discovered],
  };
  return { labels, model: modelOf(whole), result: whole };
}
