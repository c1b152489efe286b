import { expect } from 'vitest';
import { vectorsOf } from '../../shared/vector.ts';

/**
 * Checks that a mesh is oriented and manifold even for a reader that welds it in single precision, and
 * returns the number of its open edges.
 */
export function expectManifold({ vertices, triangles }) {
  const places = vectorsOf(Float32Array.from(vertices));
  expect(new Set(places.map(String)).size).toBe(places.length);
  const fans = places.map(() => new Map());
  let faults = 0;
  for (const [a, b, c] of vectorsOf(triangles)) {
    for (const [hub, from, to] of [[a, b, c], [b, c, a], [c, a, b]]) {
      if (hub === from || fans[hub].has(from)) faults++;
      fans[hub].set(from, to);
    } // prettier-ignore
  }
  let open = 0;
  for (const fan of fans) {
    const ends = new Set(fan.values());
    const start = [...fan.keys()].find((from) => !ends.has(from));
    if (start !== undefined) open++;
    let at = start ?? fan.keys().next().value;
    if (at === undefined) faults++;
    while (fan.has(at)) {
      const next = fan.get(at);
      fan.delete(at);
      at = next;
    }
    faults += fan.size;
  }
  expect(faults).toBe(0);
  return open;
}
