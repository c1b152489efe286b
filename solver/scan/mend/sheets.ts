/**
 * Decides which triangles are neighbours, and turns them to agree. Two that are alone on an edge are
 * neighbours, and so form patches. Where more meet, the sides of the largest patches are paired first.
 */
import type { Mesh } from '../../../shared/scan.ts';
import { flipTriangle } from '../mesh/flip.ts';
import { measureFacets } from '../mesh/mesh-normals.ts';
import { crowdedEdges, edgeRings, triangleOf, withoutTriangles } from './edges.ts';

interface Patches {
  patchOf: Int32Array;
  areas: number[];
  /** 1 for a triangle that must be turned over to agree with most of its patch's area. */
  flipped: Uint8Array;
}

/** `mates` gives each side the one that it is joined to, or −1. */
function patchesOf(mesh: Mesh, mates: Int32Array): Patches {
  const { triangles } = mesh;
  const facets = measureFacets(mesh);
  const patchOf = new Int32Array(triangles.length / 3).fill(-1);
  const flipped = new Uint8Array(patchOf.length);
  const queue = new Int32Array(patchOf.length);
  const areas: number[] = [];
  for (let seed = 0; seed < patchOf.length; seed++) {
    if (patchOf[seed] >= 0) continue;
    patchOf[(queue[0] = seed)] = areas.length;
    const shares = [0, 0];
    let count = 1;
    for (let rank = 0; rank < count; rank++) {
      const triangle = queue[rank];
      shares[flipped[triangle]] += facets.areas[triangle];
      for (let side = 3 * triangle; side < 3 * triangle + 3; side++) {
        const next = triangleOf(mates[side]);
        if (next < 0 || patchOf[next] >= 0) continue;
        patchOf[(queue[count++] = next)] = areas.length;
        flipped[next] = flipped[triangle] ^ +(triangles[side] === triangles[mates[side]]);
      }
    }
    if (shares[1] > shares[0])
      for (const triangle of queue.subarray(0, count)) flipped[triangle] ^= 1;
    areas.push(shares[0] + shares[1]);
  }
  return { patchOf, areas, flipped };
}

function pairSides(mesh: Mesh): { mates: Int32Array; crowded: number[][]; patches?: Patches } {
  const { triangles } = mesh;
  const rings = edgeRings(mesh);
  const mates = rings.map((next, side) => (next !== side && rings[next] === side ? next : -1));
  const crowded = crowdedEdges(rings);
  if (crowded.length === 0) return { mates, crowded };
  const patches = patchesOf(mesh, mates);
  const { patchOf, areas, flipped } = patches;
  const patchAt = (side: number): number => patchOf[triangleOf(side)];
  const join = (side?: number, other?: number): void => {
    if (side !== undefined && other !== undefined) [mates[side], mates[other]] = [other, side];
  };
  for (const sides of crowded) {
    // A patch that comes back to the edge from the other direction closes on itself there.
    const start = triangles[sides[0]];
    const senseOf = (side: number): number =>
      +(triangles[side] === start) ^ flipped[triangleOf(side)];
    for (const own of Map.groupBy(sides, patchAt).values()) {
      const back = own.filter((side) => senseOf(side) === 0);
      for (const side of own) if (senseOf(side) === 1) join(side, back.pop());
    }
    const rest = sides
      .filter((side) => mates[side] < 0)
      .sort((a, b) => areas[patchAt(b)] - areas[patchAt(a)] || patchAt(a) - patchAt(b));
    for (let rank = 0; rank < rest.length; rank += 2) join(rest[rank], rest[rank + 1]);
  }
  return { mates, crowded, patches };
}

/** Drops fins and inner walls: patches that are left over wherever they meet larger ones. */
export function withoutStrays(mesh: Mesh): Mesh {
  const { mates, crowded, patches } = pairSides(mesh);
  if (!patches) return mesh;
  const { patchOf, areas } = patches;
  const isStray = new Map<number, boolean>();
  for (const sides of crowded) {
    const meeting = sides.map((side) => patchOf[triangleOf(side)]);
    const largest = meeting.reduce((most, patch) => Math.max(most, areas[patch]), 0);
    meeting.forEach((patch, rank) => {
      const isLeftOver = mates[sides[rank]] < 0 && areas[patch] < largest;
      isStray.set(patch, isLeftOver && (isStray.get(patch) ?? true));
    });
  }
  return withoutTriangles(
    mesh,
    Uint8Array.from(patchOf, (patch) => +(isStray.get(patch) ?? 0)),
  );
}

/**
 * The mesh with each sheet turned one way, each side's opposite or −1, and which triangles were turned
 * over. A sheet with only one face, like a Möbius strip, is cut.
 */
export function orientSheets(mesh: Mesh): {
  mesh: Mesh;
  opposites: Int32Array;
  flipped: Uint8Array;
} {
  const { mates } = pairSides(mesh);
  const { flipped } = patchesOf(mesh, mates);
  const triangles = mesh.triangles.slice();
  flipped.forEach((isFlipped, triangle) => isFlipped && flipTriangle(triangles, triangle));
  const moved = (side: number): number =>
    flipped[triangleOf(side)] ? side + 2 - 2 * (side % 3) : side;
  const opposites = new Int32Array(mates.length).fill(-1);
  mates.forEach((mate, side) => {
    if (mate >= 0 && triangles[moved(side)] !== triangles[moved(mate)])
      opposites[moved(side)] = moved(mate);
  });
  return { mesh: { vertices: mesh.vertices, triangles }, opposites, flipped };
}
