import { expect, it } from 'vitest';
import { exportStep } from '../../support/exports.ts';
import { hasGmsh, readSteps } from '../../support/gmsh.ts';
import { reconstructSection } from '../../support/reconstructed-solid.ts';

it.skipIf(!hasGmsh).each(['splined-hub', 'hole-plate', 'pulley'])(
  'makes one true solid from an unlabelled scan of the %s',
  async (id) => {
    const { truth, fitted } = await reconstructSection(id, { seed: 7, points: 30_000 });
    const { part } = readSteps({ part: (await exportStep(fitted)).content });
    expect(part.volumes).toHaveLength(1);
    expect(Math.abs(part.volumes[0] / truth.volume - 1)).toBeLessThan(6e-5);
    expect(part.faces).toHaveLength(truth.faces.length);
  },
);
