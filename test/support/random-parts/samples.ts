import { addScaled, cross, norm, subtract, vectorAt } from '../../../shared/vector.ts';

/** Calls `visit({ point, normal }, face)` at `count` places on the true surfaces, at random by area. */
export function samplePart({ brep, faces }, count, random, visit) {
  const { positions, triangles, faceStarts } = brep.mesh;
  const tiles = [];
  let area = 0;
  faces.forEach(({ pieces }, face) => {
    for (const piece of pieces) {
      for (let triangle = faceStarts[piece]; triangle < faceStarts[piece + 1]; triangle++) {
        const [a, b, c] = [0, 1, 2].map((at) => vectorAt(positions, triangles[3 * triangle + at]));
        const sides = [subtract(b, a), subtract(c, a)];
        tiles.push({ face, corner: a, sides, upTo: (area += norm(cross(...sides))) });
      }
    }
  });
  let tile = 0;
  for (const place of Float64Array.from({ length: count }, () => area * random.uniform()).sort()) {
    while (tiles[tile].upTo < place) tile++;
    const { face, corner, sides } = tiles[tile];
    const shares = [random.uniform(), random.uniform()];
    const [u, v] = shares[0] + shares[1] > 1 ? shares.map((share) => 1 - share) : shares;
    const onTile = addScaled(addScaled(corner, sides[0], u), sides[1], v);
    visit(faces[face].surface.project(onTile), face);
  }
}
