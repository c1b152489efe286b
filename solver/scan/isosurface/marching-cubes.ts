/**
 * Marching cubes, a slice at a time. The cubes' corners are the voxels of a box, and a layer of air
 * all round it, so the surface is closed wherever the material reaches the box's sides.
 */
import { CUBE_TRIANGLES } from '../mesh/cube-cases.ts';
import type { SurfaceTask } from './crossings.ts';
import { LinkPoint } from './link-point.ts';
import { marginFor } from './placement.ts';
import { Slab } from './slab.ts';

/** The last number of a vertex's record says how it was placed. */
export const vertexKinds = {
  /** On the edge, as a point of the scan. */
  measured: 0,
  /** At the threshold, where no edge can be measured. */
  crossing: 1,
  /** Where the volume or its field of view ends. */
  cap: 2,
} as const;

/** Vertices start this many voxels from the corners, lest several fall together on one at the threshold. */
const CLEARANCE = 0.01;

interface Layer {
  /** 1 for each corner in the material. */
  inside: Uint8Array;
  /** For each corner's three links, one more than its vertex's number. */
  vertices: Uint32Array;
  /** Numbers up to this one are left over from an earlier slice. */
  stale: number;
}

export interface MeshSlice {
  /** The new vertices, as records of points. They are numbered on from those of earlier slices. */
  records: Float32Array;
  /** Anticlockwise from outside, in voxel indices. */
  triangles: Uint32Array;
}

export class CubeMarcher {
  vertexCount = 0;
  private readonly slab: Slab;
  private readonly link: LinkPoint;
  private readonly task: SurfaceTask;
  private readonly width: number;
  /** The cubes' lower and upper corners. */
  private readonly layers: Layer[];
  private records: number[] = [];

  constructor(task: SurfaceTask) {
    const { volume, edges, box } = task;
    // Vertices are also placed within the upper slice, which takes one slice more than points do.
    this.slab = new Slab(volume, marginFor(edges) + 1, edges.air, edges.padding);
    this.link = new LinkPoint(this.slab, edges, CLEARANCE);
    this.task = task;
    this.width = box.max[0] - box.min[0] + 3;
    const corners = this.width * (box.max[1] - box.min[1] + 3);
    this.layers = [0, 1].map(() => ({
      inside: new Uint8Array(corners),
      vertices: new Uint32Array(3 * corners),
      stale: 0,
    }));
  }

  private mask(k: number, inside: Uint8Array): void {
    const { voxels } = this.slab;
    const { threshold } = this.task.edges;
    const { min, max } = this.task.box;
    for (let j = min[1]; j <= max[1]; j++) {
      const first = this.slab.placeOf(min[0], j, k);
      const row = (j - min[1] + 1) * this.width + 1;
      for (let i = 0; i < this.width - 2; i++) inside[row + i] = +(voxels[first + i] > threshold);
    }
  }

  /** `sense` is 1 if the link leads out of the material, and −1 if into it. */
  private addVertex(voxel: number[], axis: number, sense: number): void {
    const { link } = this;
    const { point, normal } = link;
    const { min, max } = this.task.box;
    const [i, j, k] = voxel;
    let kind: number = vertexKinds.measured;
    if (voxel[axis] < min[axis] || voxel[axis] === max[axis]) {
      kind = vertexKinds.cap;
      point.set(voxel);
      point[axis] += 0.5;
      normal.fill(0)[axis] = sense;
    } else if (!link.place(i, j, k, axis)) {
      kind = this.slab.padding?.isNear(i, j, k) ? vertexKinds.cap : vertexKinds.crossing;
      link.cross(i, j, k, axis);
      for (let each = 0; each < 3; each++) normal[each] *= -1;
      if (!(sense * normal[axis] > 0)) normal.fill(0)[axis] = sense;
    }
    this.records.push(point[0], point[1], point[2], normal[0], normal[1], normal[2], kind);
    this.vertexCount++;
  }

  /** The vertex on an edge of the cube whose first corner is at `place` in slice `k`. */
  private vertexOn(edge: number, place: number, k: number): number {
    const { width } = this;
    const corner = (edge / 3) | 0;
    const axis = edge % 3;
    const { inside, vertices, stale } = this.layers[corner >> 2];
    const at = place + (corner & 1) + (corner & 2 ? width : 0);
    if (vertices[3 * at + axis] <= stale) {
      const { min } = this.task.box;
      const voxel = [min[0] - 1 + (at % width), min[1] - 1 + ((at / width) | 0), k + (corner >> 2)];
      this.addVertex(voxel, axis, inside[at] ? 1 : -1);
      vertices[3 * at + axis] = this.vertexCount;
    }
    return vertices[3 * at + axis] - 1;
  }

  /** The surface between slices `k` and `k + 1`. Call it in turn, from the slice before the box's first. */
  march(k: number): MeshSlice {
    const { width } = this;
    const [{ inside: lower }, next] = this.layers.reverse();
    const upper = next.inside;
    next.stale = this.vertexCount;
    this.slab.moveTo(k);
    if (k < this.task.box.max[2]) this.mask(k + 1, upper);
    else upper.fill(0);
    this.records = [];
    const triangles: number[] = [];
    // A row ends in air and the next starts in it, so a cube that spans the two is empty.
    for (let at = 1, left = 0; at < lower.length - width; at++) {
      const right =
        lower[at] | (lower[at + width] << 2) | (upper[at] << 4) | (upper[at + width] << 6);
      const pattern = left | (right << 1);
      left = right;
      if (pattern === 0 || pattern === 0xff) continue;
      for (const edge of CUBE_TRIANGLES[pattern]) triangles.push(this.vertexOn(edge, at - 1, k));
    }
    return { records: Float32Array.from(this.records), triangles: Uint32Array.from(triangles) };
  }
}
