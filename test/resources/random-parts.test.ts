import { describe, expect, it } from 'vitest';
import { invert, movePoint } from '../../shared/isometry.ts';
import { vectorsOf } from '../../shared/vector.ts';
import { rootMeanSquare } from '../support/deviations.ts';
import { hasGmsh, readSteps } from '../support/gmsh.ts';
import { randomPart } from '../support/random-parts/index.ts';

const part = await randomPart(8);

describe('a random part', () => {
  it.skipIf(!hasGmsh)('is one solid of the stated volume and faces, to Gmsh', () => {
    const { volumes, faces } = readSteps({ part: part.step }).part;
    expect(volumes).toHaveLength(1);
    expect(volumes[0] / part.volume).toBeCloseTo(1, 5);
    expect(faces).toHaveLength(part.faceCount);
  });

  it('is scanned by area, with the stated noise about each point’s own face', () => {
    const [points, noise] = [20_000, 0.02];
    const { cloud, labels, pose } = part.scan({ points, noise });
    const back = invert(pose);
    const deviations = vectorsOf(cloud.positions).map((point, index) =>
      part.faces[labels[index]].surface.distance(...movePoint(back, point)),
    );
    expect(Math.abs(rootMeanSquare(deviations) / noise - 1)).toBeLessThan(0.02);

    const areas = part.faces.map(({ pieces }) =>
      pieces.reduce((sum, piece) => sum + part.brep.faces[piece].area, 0),
    );
    const total = areas.reduce((sum, area) => sum + area);
    areas.forEach((area, face) => {
      const due = (points * area) / total;
      const found = labels.filter((label) => label === face).length;
      expect(Math.abs(found - due)).toBeLessThan(4 * Math.sqrt(due));
    });
  });
});
