import { expect, test } from 'vitest';
import { seededRandom } from '../../../shared/random.ts';
import { distance, dot, normalize, vectorAt } from '../../../shared/vector.ts';
import { neighbourGraph } from '../../../solver/scan/points/neighbours.ts';
import { estimateNormals } from '../../../solver/scan/points/normals.ts';
import { PointTree } from '../../../solver/math/point-tree.ts';

test.each([1, 2, 16, 17, 33, 257, 700])('searches of %i points agree with brute force', (count) => {
  const random = seededRandom(count);
  // Whole numbers give ties and repeated points.
  const positions = Float64Array.from({ length: 3 * count }, () => random.below(8));
  const tree = new PointTree(positions);
  const { degree, neighbours, reach } = neighbourGraph(positions, 6, tree);
  for (let point = 0; point < count; point += 7) {
    const [x, y, z] = vectorAt(positions, point);
    const away = (other) => distance([x, y, z], vectorAt(positions, other));
    const all = Array.from({ length: count }, (_, other) => away(other)).sort((a, b) => a - b);
    const found = [...neighbours.subarray(point * degree, (point + 1) * degree)];
    expect(found.map(away)).toEqual(all.slice(1, 7));
    expect(found).not.toContain(point);
    expect(reach[point]).toBe(all[degree]);
    expect(tree.within(x, y, z, 2).length).toBe(all.filter((each) => each <= 2).length);
    expect(away(tree.nearest(x + 0.1, y, z))).toBe(0);
    expect(tree.nearest(x + 0.5, y, z, 0.4)).toBe(-1);
  }
});

test.each([2, 3])('normals of a round shape in %iD point at its centre', (dimension) => {
  const random = seededRandom(1);
  const points = Array.from({ length: 2000 }, () =>
    normalize([random.gaussian(), random.gaussian(), dimension === 3 ? random.gaussian() : 0]),
  );
  const positions = Float64Array.from(points.flat(), (value) => value + 1e5);
  const { normals } = estimateNormals(positions, neighbourGraph(positions, 10), dimension);
  const cosines = points.map((point, index) => Math.abs(dot(point, vectorAt(normals, index))));
  expect(Math.min(...cosines)).toBeGreaterThan(0.98);
});
