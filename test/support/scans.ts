/** Scans that are awkward in the ways that real ones are. Each is `{ cloud, labels }`. */
import { seededRandom } from '../../shared/random.ts';

/** `rows` are [x, y, z, label]. */
export function scanOf(rows) {
  const positions = Float64Array.from(rows.flatMap((row) => row.slice(0, 3)));
  return { cloud: { dimension: 3, positions }, labels: Int32Array.from(rows, (row) => row[3]) };
}

export function rowsOf({ cloud: { positions }, labels }) {
  return Array.from(labels, (label, point) => [
    ...positions.subarray(3 * point, 3 * point + 3),
    label,
  ]);
}

/** The surface z = height(x, y) over a square of 60 mm; `height` gives [z, label]. */
export function relief(height, { points = 12_000, noise = 0.02 } = {}) {
  const random = seededRandom(1);
  return scanOf(
    Array.from({ length: points }, () => {
      const [x, y] = [random.between(-30, 30), random.between(-30, 30)];
      const [z, label] = height(x, y);
      return [x, y, z + noise * random.gaussian(), label];
    }),
  );
}

/** A closed prism of radius 20 and height 30, with no noise. Its sides are face 0, its ends 1 and 2. */
export function prism(sides, points = 12_000) {
  const random = seededRandom(1);
  return scanOf(
    Array.from({ length: points }, (_, index) => {
      const [side, along] = [random.below(sides), random.uniform()];
      const corner = (turn) =>
        (1 - along) * turn((2 * Math.PI * side) / sides) +
        along * turn((2 * Math.PI * (side + 1)) / sides);
      const label = Math.max(0, (index % 5) - 2);
      const radius = label === 0 ? 20 : 20 * Math.sqrt(random.uniform());
      const z = label === 0 ? random.between(0, 30) : 30 * (label - 1);
      return [radius * corner(Math.cos), radius * corner(Math.sin), z, label];
    }),
  );
}
