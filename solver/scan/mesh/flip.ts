/** Turns a triangle over, in place. Its sides 0, 1 and 2 become 2, 1 and 0. */
export function flipTriangle(triangles: Uint32Array, triangle: number): void {
  const second = triangles[3 * triangle + 1];
  triangles[3 * triangle + 1] = triangles[3 * triangle + 2];
  triangles[3 * triangle + 2] = second;
}
