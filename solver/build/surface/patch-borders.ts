/** Where a patch runs smoothly into its neighbour, noise decides the labels, and their border is ragged. */
import { dot, vectorAt } from '../../../shared/vector.ts';
import { PatchSurface } from '../../geometry/surfaces/patch.ts';
import { indicesWhere } from '../../math/sampling.ts';
import { mostBy } from '../../math/statistics.ts';
import { SMOOTH } from '../../scan/points/orientation.ts';
import type { Sheet } from '../../scan/points/oriented-points.ts';
import { neighboursAt, type LabelledMesh } from './labelled-mesh.ts';

/** A vertex asks this many of those around it, which reach about three steps. */
const VOTERS = 36;
const ROUNDS = 6;

/** Gives each vertex on such a border to the sheet that most around it have, if that is within `reach`. */
export function straightenPatchBorders(mesh: LabelledMesh, sheets: Sheet[], reach: number): void {
  const { sheetOf, vertices } = mesh;
  const isPatch = (vertex: number): boolean =>
    sheets[sheetOf[vertex]]?.surface instanceof PatchSurface;
  const choiceAt = (vertex: number): number => {
    const own = sheetOf[vertex];
    const beside = neighboursAt(mesh, vertex).filter(
      (other) =>
        sheetOf[other] !== own && sheetOf[other] >= 0 && (isPatch(other) || isPatch(vertex)),
    );
    if (own < 0 || beside.length === 0) return own;
    const voters = new Set([vertex]);
    for (const voter of voters) {
      if (voters.size >= VOTERS) break;
      for (const other of neighboursAt(mesh, voter)) voters.add(other);
    }
    const votes = Map.groupBy(voters, (voter) => sheetOf[voter]);
    const best = mostBy(
      [own, ...beside.map((other) => sheetOf[other])],
      (sheet) => votes.get(sheet)!.length,
    );
    if (best === own) return own;
    const [from, to] = [own, best].map((sheet) =>
      sheets[sheet].surface.project(vectorAt(vertices, vertex)),
    );
    const cosine = sheets[own].sense * sheets[best].sense * dot(from.normal, to.normal);
    return cosine > SMOOTH && Math.abs(to.distance) < reach ? best : own;
  };
  let waiting: Iterable<number> = indicesWhere(sheetOf.length, isPatch);
  for (let round = 0; round < ROUNDS; round++) {
    const near = new Set<number>();
    for (const vertex of waiting)
      for (const other of neighboursAt(mesh, vertex))
        if (sheetOf[other] !== sheetOf[vertex]) near.add(vertex).add(other);
    for (const vertex of near) sheetOf[vertex] = choiceAt(vertex);
    waiting = near;
  }
}
