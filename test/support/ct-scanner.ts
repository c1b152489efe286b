/** CT scans of closed meshes, such as those of parts that the kernel has modelled. */
import { scanDensities } from '../../resources/examples/ct-scan.ts';
import { movePositions } from '../../shared/isometry.ts';
import { seededRandom } from '../../shared/random.ts';
import { randomPose } from './pose.ts';

/** A column of voxels is pierced by this many rays a side, along z. */
const RAYS = 4;
/** Moves the rays off the round coordinates at which a part's edges tend to lie. */
const OFF_GRID = [0.5 + 1e-4 * Math.PI, 0.5 + 1e-4 * Math.E];

/** A usual industrial scan: see `Scanner`, in ct-scan.ts. */
export const USUAL_SCANNER = { blur: 0.8, noise: 0.016, correlation: 0.5, hardening: 0.25 };

/**
 * The share of each voxel that the mesh fills. `corners` are in voxels from the volume's corner. Where a
 * ray enters, all above is filled, and where it leaves, emptied: so each crossing adds a step.
 */
export function voxelize(corners, triangles, [width, height, depth]) {
  const field = new Float32Array(width * height * depth);
  const layer = width * height;
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = [0, 1, 2].map((corner) =>
      corners.subarray(3 * triangles[at + corner], 3 * triangles[at + corner] + 3),
    );
    const [ux, uy, uz, vx, vy, vz] = [b, c].flatMap((end) =>
      [0, 1, 2].map((axis) => end[axis] - a[axis]),
    );
    const area = ux * vy - uy * vx;
    if (area === 0) continue;
    const step = -Math.sign(area) / RAYS ** 2;
    const [[firstI, lastI], [firstJ, lastJ]] = [0, 1].map((axis) => [
      Math.ceil(RAYS * Math.min(a[axis], b[axis], c[axis]) - OFF_GRID[axis]),
      Math.floor(RAYS * Math.max(a[axis], b[axis], c[axis]) - OFF_GRID[axis]),
    ]);
    for (let j = firstJ; j <= lastJ; j++) {
      const y = (j + OFF_GRID[1]) / RAYS - a[1];
      for (let i = firstI; i <= lastI; i++) {
        const x = (i + OFF_GRID[0]) / RAYS - a[0];
        const u = (x * vy - y * vx) / area;
        const v = (ux * y - uy * x) / area;
        if (u < 0 || v < 0 || u + v > 1) continue;
        const z = a[2] + u * uz + v * vz;
        const place = Math.floor(i / RAYS) + width * Math.floor(j / RAYS) + layer * Math.floor(z);
        field[place] += step * (1 - (z % 1));
        field[place + layer] += step * (z % 1);
      }
    }
  }
  for (let at = layer; at < field.length; at++) field[at] += field[at - layer];
  // Rounding leaves dust in the air, which beam hardening would take the time to project.
  return field.map((share) => (share < 1e-5 ? 0 : share));
}

/**
 * Scans a part `{ brep, size }` in a seeded pose, with `voxels` across its size. Returns a volume for
 * `toNrrd`, with the `pose` that took the part there.
 */
export function scanPart(
  { brep: { mesh }, size: across },
  { voxels = 120, seed = 1, ...settings } = {},
) {
  const scanner = { ...USUAL_SCANNER, ...settings, seed };
  const pose = randomPose(seededRandom(seed), 3);
  const posed = movePositions(pose, mesh.positions);
  const pitch = across / voxels;
  const margin = 6 + Math.ceil(4 * scanner.blur);
  const [low, high] = [Math.min, Math.max].map((extreme) =>
    [0, 1, 2].map((axis) =>
      posed.reduce(
        (most, value, at) => (at % 3 === axis ? extreme(most, value) : most),
        posed[axis],
      ),
    ),
  );
  const size = low.map((least, axis) => Math.ceil((high[axis] - least) / pitch) + 2 * margin);
  const corners = posed.map((value, at) => (value - low[at % 3]) / pitch + margin);
  const values = scanDensities(voxelize(corners, mesh.triangles, size), size, scanner);
  const origin = low.map((least) => least + (0.5 - margin) * pitch);
  return { size, voxel: [pitch, pitch, pitch], origin, values, pose };
}
