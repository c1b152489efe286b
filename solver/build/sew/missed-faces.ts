/** Where surfaces fail to meet, or leave a patch unexplained, the points there may hold a face that was missed. */
import type { Cloud, Labels } from '../../../shared/cloud.ts';
import { dot, vectorAt, type Vector } from '../../../shared/vector.ts';
import { sampleOf, varianceAbout, type Surface } from '../../geometry/surface.ts';
import type { FaceSurface } from '../../geometry/surfaces/patch.ts';
import type { Fit } from '../../geometry/surfaces/refine.ts';
import { PointTree } from '../../math/point-tree.ts';
import { sumOf } from '../../math/statistics.ts';
import { chooseSurface } from '../../segment/surfaces/choose.ts';
import { OPEN, type LabelledMesh } from '../surface/labelled-mesh.ts';
import type { OrientedPoints } from '../../scan/points/oriented-points.ts';

/** A scan's points, and the surface that each label stands for. */
export interface LabelledScan {
  cloud: Cloud;
  labels: Labels;
  surfaces: Map<number, FaceSurface>;
}

/** The search goes this many steps from a suspect place. */
const REACH = 4;
/** A point's χ² counts up to this much, and that is what an unassigned point has. */
const MOST_MISFIT = 12;
/** Misfits are averaged over this many neighbours, and are a sign of a face above this mean. */
const NEIGHBOURS = 6;
const SUSPECT = 3;
const LEAST_POINTS = 10;
/** Where one face does not explain all, each is grown from this many points, in at most so many rounds. */
const SEED_POINTS = 25;
const GROWTHS = 6;
/** A missed face has at most this many points. A larger unexplained region is freeform. */
const MOST_POINTS = 3000;
/** The fall in χ² that each of a face's unknowns must bring, and the mean χ² that it may leave. */
const UNKNOWN_PRICE = 12;
const MOST_VARIANCE = 2;

interface MissedFace {
  surface: Surface;
  points: number[];
}

class Search {
  private readonly positions: Float64Array;
  readonly tree: PointTree;
  private readonly scan: LabelledScan;
  private readonly noise: number;
  private readonly neighbours = new Map<number, Int32Array>();
  private readonly taken = new Set<number>();
  private readonly tried = new Set<number>();
  private readonly found = new Set<Surface>();

  constructor(scan: LabelledScan, noise: number) {
    this.positions = scan.cloud.positions;
    this.tree = new PointTree(this.positions);
    this.scan = scan;
    this.noise = noise;
  }

  /** The faces among the points that misfit round this one: one for all of them, or else several. */
  *facesFrom(seed: number): Generator<MissedFace> {
    const suspects = this.grow(
      [seed],
      (point) =>
        !this.tried.has(point) && this.meanAround(point, (other) => this.misfit(other)) > SUSPECT,
    );
    for (const point of suspects) this.tried.add(point);
    if (suspects.length > MOST_POINTS) return;
    const left = new Set(suspects);
    for (let start = suspects; start.length > 0;) {
      const face = this.faceOf(start);
      if (face) yield face;
      if (face || start !== suspects || start.length <= SEED_POINTS)
        for (const point of [...start, ...(face?.points ?? [])]) left.delete(point);
      start = this.grow([...left].slice(0, 1), (point) => left.has(point), SEED_POINTS);
    }
  }

  /** The face that grows from these points, if it explains its points much better than their own faces do. */
  private faceOf(start: number[]): MissedFace | undefined {
    const axes = this.axesAt(start);
    // A thin strip falls into pieces, which are all one face.
    const earlier = [...this.found].find(
      (surface) => sumOf(start, (point) => this.misfit(point, surface)) < SUSPECT * start.length,
    );
    let points = start;
    let fit: Fit | undefined;
    const gainAt = (point: number): number => this.misfit(point) - this.misfit(point, fit!.surface);
    const belongs = (point: number): boolean =>
      this.misfit(point, fit!.surface) < MOST_MISFIT &&
      (gainAt(point) > SUSPECT || this.meanAround(point, gainAt) > 0.5);
    for (let round = 0; round < GROWTHS; round++) {
      if (points.length < LEAST_POINTS) return undefined;
      const sample = sampleOf({ positions: this.positions }, points);
      fit = earlier
        ? { surface: earlier, variance: varianceAbout(earlier, this.positions, points) }
        : chooseSurface(sample, { total: this.noise, formShare: 0 }, { axes, known: fit?.surface });
      const count = points.length;
      points = this.grow(points, belongs, MOST_POINTS);
      if (Math.abs(points.length - count) < count / 20) break;
    }
    const { surface, variance } = fit!;
    const gain = sumOf(points, gainAt);
    if (points.length < LEAST_POINTS || gain < UNKNOWN_PRICE * surface.freedom) return undefined;
    if (variance > MOST_VARIANCE * this.noise ** 2) return undefined;
    for (const point of points) this.taken.add(point);
    this.found.add(surface);
    return { surface, points };
  }

  private axesAt(points: number[]): Surface[] {
    const labels = new Set(
      points.flatMap((point) => [...this.around(point)].map((other) => this.scan.labels[other])),
    );
    return [...labels]
      .flatMap((label) => this.scan.surfaces.get(label) ?? [])
      .filter((surface): surface is Surface => surface.hasAxis);
  }

  private misfit(point: number, surface = this.scan.surfaces.get(this.scan.labels[point])): number {
    const distance = surface?.distanceAt(this.positions, point) ?? Infinity;
    return Math.min(MOST_MISFIT, (distance / this.noise) ** 2);
  }

  private around(point: number): Int32Array {
    if (!this.neighbours.has(point))
      this.neighbours.set(
        point,
        this.tree.around(vectorAt(this.positions, point), NEIGHBOURS).indices,
      );
    return this.neighbours.get(point)!;
  }

  private meanAround(point: number, value: (point: number) => number): number {
    return sumOf(this.around(point), value) / NEIGHBOURS;
  }

  private grow(seeds: number[], accepts: (point: number) => boolean, most = Infinity): number[] {
    const seen = new Set(seeds);
    const found: number[] = [];
    for (const point of seen) {
      if (found.length >= most) break;
      if (this.taken.has(point) || !accepts(point)) continue;
      found.push(point);
      for (const other of this.around(point)) seen.add(other);
    }
    return found;
  }
}

/** Adds a sheet for each face that is found near these places, and says whether there was any. */
export function addMissedFaces(
  places: Vector[],
  scan: LabelledScan,
  points: OrientedPoints,
  mesh: LabelledMesh,
  vertexTree: PointTree,
): boolean {
  const { sheets, scale } = points;
  const search = new Search(scan, scale.noise);
  const before = sheets.length;
  const seeds = new Set(
    places.flatMap(([x, y, z]) => search.tree.within(x, y, z, REACH * mesh.step)),
  );
  const pieces = [...seeds].flatMap((seed) => [...search.facesFrom(seed)]);
  for (const [surface, alike] of Map.groupBy(pieces, (piece) => piece.surface)) {
    const face = { surface, points: alike.flatMap((piece) => piece.points) };
    const own = new Set(face.points);
    const near = face.points.flatMap((point) => {
      const [x, y, z] = vectorAt(scan.cloud.positions, point);
      return vertexTree.within(x, y, z, 2 * mesh.step);
    });
    let agreement = 0;
    for (const vertex of new Set(near)) {
      const [x, y, z] = vectorAt(mesh.vertices, vertex);
      if (mesh.sheetOf[vertex] === OPEN || !own.has(search.tree.nearest(x, y, z))) continue;
      const { point, normal } = face.surface.project([x, y, z]);
      agreement += dot(normal, vectorAt(points.normals, points.tree.nearest(x, y, z)));
      mesh.vertices.set(point, 3 * vertex);
      mesh.sheetOf[vertex] = sheets.length;
    }
    sheets.push({ surface: face.surface, sense: agreement < 0 ? -1 : 1 });
  }
  return sheets.length > before;
}
