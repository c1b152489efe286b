import { describe, expect, it } from 'vitest';
import { parts } from '../support/parts/index.ts';
import { movePoint, reflectionIn, rotationAbout } from '../../shared/isometry.ts';
import { seededRandom } from '../../shared/random.ts';
import { DEGREE, distance, mean, vectorAt, type Vector } from '../../shared/vector.ts';
import { signedDistanceTo } from '../support/plain-distance.ts';
import { randomPose } from '../support/pose.ts';

describe.each(parts)('$id', ({ generate }) => {
  const scan = generate({ noise: 0, points: 12_000, pose: randomPose(seededRandom(2), 3) });
  const members = scan.faces.map((): Vector[] => []);
  scan.labels.forEach((label, index) => members[label].push(vectorAt(scan.cloud.positions, index)));
  const centers = members.map(mean);
  const distances = scan.faces.map(signedDistanceTo);
  const lieOn = (points: Vector[], label: number) =>
    points.every(([x, y, z]) => Math.abs(distances[label](x, y, z)) < 1e-9);

  it('has points on every face', () => {
    members.forEach((points, label) => {
      expect(points.length).toBeGreaterThan(10);
      expect(lieOn(points, label)).toBe(true);
    });
  });

  it('is carried onto itself, face for face, by each listed symmetry', () => {
    for (const symmetry of scan.symmetries) {
      const radians = symmetry.type === 'rotation' ? symmetry.angle * DEGREE : 1;
      const isometry =
        symmetry.type === 'mirror'
          ? reflectionIn(symmetry.point, symmetry.normal)
          : rotationAbout(symmetry.point, symmetry.direction, radians);
      const images = members.map((points, label) => {
        const moved = points.slice(0, 20).map((point) => movePoint(isometry, point));
        const center = movePoint(isometry, centers[label]);
        return [...members.keys()]
          .filter((other) => lieOn(moved, other))
          .sort((a, b) => distance(centers[a], center) - distance(centers[b], center))[0];
      });
      expect(images.toSorted((a, b) => a - b)).toEqual([...members.keys()]);
      images.forEach((image, label) => {
        const [count, other] = [members[label].length, members[image].length];
        expect(Math.abs(count - other)).toBeLessThan(5 * Math.sqrt(count + other));
      });
    }
  });
});

it('states the volume of a plate, and moves one hole when asked', () => {
  const plate = parts.find(({ id }) => id === 'hole-plate')!;
  const scan = plate.generate({ points: 2000, holeShift: 0.15, outliers: 0.1 });
  expect(scan.volume).toBeCloseTo(8 * (80 * 52 - (4 - Math.PI) * 36 - 12 * Math.PI * 16), 6);
  expect(scan.faces.at(-1)).toMatchObject({ point: [27.15, 15, 8], radius: 4 });
  expect(scan.symmetries).toHaveLength(1);
  expect(scan.labels.filter((label) => label < 0).length / 2000).toBeCloseTo(0.1, 1);
});
