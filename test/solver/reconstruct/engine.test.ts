import { expect, test } from 'vitest';
import { median } from '../../../shared/statistics.ts';
import { vectorAt } from '../../../shared/vector.ts';
import { readScan } from '../../../solver/formats/read-scan.ts';
import { PointTree } from '../../../solver/math/point-tree.ts';
import { reconstruct } from '../../../solver/reconstruct/reconstruct.ts';
import { signedDistanceTo } from '../../support/plain-distance.ts';
import { hasReferenceData, referencePath } from '../../support/reference-data.ts';

test.skipIf(!hasReferenceData)(
  'a real CT scan gives its planes, its gallery, and two guides as copies',
  async () => {
    const { cloud, volume } = await readScan(referencePath('ct', 'engine.nhdr'));
    const reference = await readScan(referencePath('fits', 'engine.csv'));
    const { labels, result } = reconstruct(cloud, { blur: volume.blur, freeform: false });
    const tree = new PointTree(cloud.positions);
    const [first, second, gallery, side, deck] = [0, 1, 2, 3, 4].map((feature) => {
      const points = [...reference.labels.keys()]
        .filter((point) => reference.labels[point] === feature)
        .map((point) => vectorAt(reference.cloud.positions, point));
      const byLabel = Map.groupBy(points, (point) => labels[tree.nearest(...point)]);
      const [label] = [...byLabel].reduce((a, b) => (b[1].length > a[1].length ? b : a));
      const primitive = result.primitives.find(({ copies }) =>
        copies.some((copy) => copy.label === label),
      );
      const deviation = signedDistanceTo(primitive.copies.find((copy) => copy.label === label));
      return {
        ...primitive,
        label,
        off: median(points.map((point) => Math.abs(deviation(...point)))),
      };
    });
    expect([first, gallery, side, deck].map(({ type }) => type)).toEqual([
      'cylinder',
      'cylinder',
      'plane',
      'plane',
    ]);
    expect(second.id).toBe(first.id);
    expect(second.label).not.toBe(first.label);
    for (const { off } of [gallery, side, deck]) expect(off).toBeLessThan(0.3);
    // The reference is cut at the aluminium's threshold, at a radius of 4.14, inside the denser guides' bores.
    // Across the first, the grey values rise most steeply at y = 116.5 and 126.5, which is a radius of 4.9.
    expect(Math.abs(first.radius - 4.9)).toBeLessThan(0.15);
    for (const { off } of [first, second])
      expect(Math.abs(off - (first.radius - 4.14))).toBeLessThan(0.15);
  },
);
