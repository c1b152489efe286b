/** A scan's triangles as the window draws them, and the one array in which they travel. */

export interface ShadedMesh {
  /** Three numbers a vertex, measured from the middle of the cloud's bounding box. */
  offsets: Float32Array;
  normals: Float32Array;
  /** For each vertex, the point of the cloud whose colour it takes. */
  sources: Uint32Array;
  triangles: Uint32Array;
}

/** The count of vertices, then the four arrays in turn. */
export function packShadedMesh({ offsets, normals, sources, triangles }: ShadedMesh): Uint32Array {
  const count = sources.length;
  const packed = new Uint32Array(1 + 7 * count + triangles.length);
  packed[0] = count;
  const floats = new Float32Array(packed.buffer);
  floats.set(offsets, 1);
  floats.set(normals, 1 + 3 * count);
  packed.set(sources, 1 + 6 * count);
  packed.set(triangles, 1 + 7 * count);
  return packed;
}

/** An empty array stands for a scan that has no triangles to draw. */
export function unpackShadedMesh(packed: Uint32Array): ShadedMesh | undefined {
  const [count] = packed;
  if (!count) return undefined;
  const floats = new Float32Array(packed.buffer, packed.byteOffset, packed.length);
  return {
    offsets: floats.subarray(1, 1 + 3 * count),
    normals: floats.subarray(1 + 3 * count, 1 + 6 * count),
    sources: packed.subarray(1 + 6 * count, 1 + 7 * count),
    triangles: packed.subarray(1 + 7 * count),
  };
}
