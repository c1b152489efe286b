import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { examples } from '../../../../resources/examples/index.ts';
import { spline } from '../../../../resources/examples/spline.ts';
import { synthesize } from '../../../../resources/examples/synthesize.ts';
import { compose, movePositions, reflectionIn } from '../../../../shared/isometry.ts';
import { seededRandom } from '../../../../shared/random.ts';
import { addScaled, vectorAt } from '../../../../shared/vector.ts';
import { fitModel } from '../../../../solver/fit/fit.ts';
import { readStep } from '../../../../solver/formats/step/read.ts';
import { fitNominal } from '../../../../solver/inspect/nominal/fit-nominal.ts';
import { nominalOfResult } from '../../../../solver/inspect/nominal/from-result.ts';
import { readNominal } from '../../../../solver/inspect/nominal/read-nominal.ts';
import { operations } from '../../../../solver/operations/index.ts';
import { measureFacets } from '../../../../solver/scan/mesh/mesh-normals.ts';
import { sampleMesh } from '../../../../solver/scan/mesh/mesh-sampling.ts';
import { scratch } from '../../../main/workbench.ts';
import { modelOfFaces, scanOfPart } from '../../../support/part-fits.ts';
import { signedDistanceTo } from '../../../support/plain-distance.ts';
import { randomPose } from '../../../support/pose.ts';
import { hasReferenceData, referencePath } from '../../../support/reference-data.ts';

/** The mean of |noise|, in standard deviations. */
const MEAN_NOISE = Math.sqrt(2 / Math.PI);
const asJson = (result) => JSON.parse(JSON.stringify(result));

/** The whole 56-tooth outline as lines and arcs, with each flank `thinner` inside the design's. */
function gearDrawing(thinner) {
  const [rise, tip, fall, root] = spline.primitives.map(({ patch }) => patch);
  const meeting = (flank, { geometry: { radius } }) => {
    const { point, direction } = flank.geometry;
    const moved = addScaled(point, [-direction[1], direction[0]], thinner);
    const along = moved[0] * direction[0] + moved[1] * direction[1];
    const half = Math.sqrt(along ** 2 - moved[0] ** 2 - moved[1] ** 2 + radius ** 2);
    const [x, y] = addScaled(moved, direction, Math.sign(along) * half - along);
    return { radius, angle: Math.atan2(y, x) };
  };
  const corners = [
    meeting(rise, root),
    meeting(rise, tip),
    meeting(fall, tip),
    meeting(fall, root),
  ];
  const all = Array.from({ length: 56 }, (_, tooth) =>
    corners.map(({ radius, angle }) => ({ radius, angle: angle + (tooth * Math.PI) / 28 })),
  ).flat();
  const xy = ({ radius, angle }, code) => [
    code,
    radius * Math.cos(angle),
    code + 10,
    radius * Math.sin(angle),
  ];
  const entities = all.flatMap((from, at) => {
    const to = all[(at + 1) % all.length];
    const degrees = [from, to].map(({ angle }) => (angle * 180) / Math.PI);
    return at % 2
      ? [0, 'ARC', 10, 0, 20, 0, 40, from.radius, 50, degrees[0], 51, degrees[1]]
      : [0, 'LINE', ...xy(from, 10), ...xy(to, 11)];
  });
  return [0, 'SECTION', 2, 'ENTITIES', ...entities, 0, 'ENDSEC', 0, 'EOF'].join('\n');
}

test('six teeth against a whole gear whose flanks are 0.03 mm off give that offset', async () => {
  const file = scratch();
  writeFileSync(file('gear.dxf'), gearDrawing(0.03));
  const nominal = await readNominal({ path: file('gear.dxf') });
  for (const [seed, density] of [
    [1, 1],
    [2, 1],
    [3, 4],
    [4, 20],
  ]) {
    const { cloud, noise } = synthesize(spline, {
      seed,
      density,
      pose: randomPose(seededRandom(seed), 2),
    });
    const { result } = fitNominal(cloud, nominal, 'gear.dxf');
    const { dimensions, meanBefore, meanAfter, unassignedShare } = result.nominal;
    expect(result.symmetries.map(({ order }) => order)).toContain(56);
    for (const { id, type } of result.primitives) {
      const { difference } = dimensions.find((row) => row.id === id && row.dimension === 'offset');
      expect(Math.abs(difference - (type === 'line' ? 0.03 : 0)), id).toBeLessThan(0.7 * noise);
    }
    expect(meanBefore).toBeGreaterThan(0.012);
    expect(meanAfter).toBeLessThan(1.1 * MEAN_NOISE * noise);
    expect(unassignedShare).toBeLessThan(0.008);
  }
});

test.each(examples)(
  'an earlier result of $id measures the next part, in any pose',
  ({ generate }) => {
    const first = generate();
    const earlier = fitModel(first.cloud, first.labels, first.model);
    const { dimension } = first.cloud;
    const turned = randomPose(seededRandom(7), dimension);
    const pose = dimension === 2 ? compose(reflectionIn([0, 0], [1, 0]), turned) : turned;
    const next = generate({ seed: 2, pose });
    const { result } = fitNominal(next.cloud, nominalOfResult(asJson(earlier)), 'first.json');
    expect(result.status).toBe('converged');
    expect(result.primitives.map(({ id }) => id)).toEqual(earlier.primitives.map(({ id }) => id));
    expect(result.rms).toBeLessThan(1.1 * next.noise);
    expect(result.nominal.meanBefore).toBeLessThan(1.3 * MEAN_NOISE * next.noise);
    expect(result.nominal.unassignedShare).toBeLessThan(0.008);
  },
);

test.each(['flange', 'hole-plate', 'splined-hub'])(
  'half of a %s with stray points is found on its nominal',
  (id) => {
    const whole = scanOfPart(id);
    const nominal = nominalOfResult(
      asJson(fitModel(whole.cloud, whole.labels, modelOfFaces(whole.faces))),
    );
    const { cloud } = scanOfPart(id, { seed: 2, outliers: 0.02 });
    const middle = cloud.positions.filter((_, at) => at % 3 === 0).sort()[
      cloud.positions.length / 6
    ];
    const positions = cloud.positions.filter((_, at, all) => all[at - (at % 3)] < middle);
    const { result } = fitNominal({ dimension: 3, positions }, nominal, 'whole.json');
    expect(result.rms).toBeLessThan(0.022);
    expect(result.nominal.meanBefore).toBeLessThan(0.02);
    expect(result.nominal.unassignedShare).toBeLessThan(0.03);
  },
);

test.skipIf(!hasReferenceData)('a noisy scan of a STEP flange fits against that file', async () => {
  const path = referencePath('step', 'DN15_Stamped_Flange.step');
  const { mesh } = await readStep(path, { mesh: 0.002 });
  const random = seededRandom(5);
  const facetted = { vertices: mesh.positions, triangles: mesh.triangles };
  const sampled = sampleMesh(facetted, measureFacets(facetted)).cloud.positions;
  const positions = movePositions(randomPose(random, 3), sampled).map(
    (value) => value + 0.02 * random.gaussian(),
  );
  const { result } = await operations.fitNominal(
    { cloud: { dimension: 3, positions }, nominal: { path } },
    {},
  );
  expect(result.status).toBe('converged');
  expect(result.symmetries.map(({ order }) => order)).toContain(4);
  expect(result.rms).toBeLessThan(0.021);
  expect(result.nominal.unassignedShare).toBeLessThan(0.002);
  const offsets = result.nominal.dimensions.filter(({ dimension }) => dimension === 'offset');
  expect(Math.max(...offsets.map(({ difference }) => Math.abs(difference)))).toBeLessThan(0.01);
});

test('a nominal of another part or dimension, or a bare model, is refused', () => {
  const [squares, , gear, , roof] = examples.map(({ generate }) => generate());
  const nominal = nominalOfResult(asJson(fitModel(gear.cloud, gear.labels, gear.model)));
  const huge = { dimension: 2, positions: squares.cloud.positions.map((value) => 25.4 * value) };
  expect(() => fitNominal(huge, nominal, '')).toThrow('check their units');
  expect(() => fitNominal(roof.cloud, nominal, '')).toThrow('--section');
  expect(() => nominalOfResult(gear.model)).toThrow('--model');
});

test('a drawing keeps its smallest faces and differences, and each circle is one face', async () => {
  const corners = [
    [0.05, 0],
    [100, 0],
    [100, 0.01],
    [200, 0.01],
    [200, 100],
    [0, 100],
    [0, 0.05],
  ];
  const radii = [3, 3, 3.004, 3, 0.05];
  const entities = [
    ...corners.flatMap(([x, y], at) => {
      const next = corners[(at + 1) % corners.length];
      return [0, 'LINE', 10, x, 20, y, 11, next[0], 21, next[1]];
    }),
    ...radii.flatMap((radius, at) => [0, 'CIRCLE', 10, 20 + 30 * at, 20, 50, 40, radius]),
  ];
  const path = scratch()('plate.dxf');
  writeFileSync(path, [0, 'SECTION', 2, 'ENTITIES', ...entities, 0, 'ENDSEC', 0, 'EOF'].join('\n'));
  const { model, faces, samples } = await readNominal({ path });
  const kept = model.primitives.flatMap(({ copies }) =>
    copies.map(({ label }) => faces[label].geometry()),
  );
  const circles = kept.filter(({ type }) => type === 'circle');
  expect(circles.sort((a, b) => a.center[0] - b.center[0]).map(({ radius }) => radius)).toEqual(
    radii.map((radius) => expect.closeTo(radius, 4)),
  );
  expect(kept.length - circles.length).toBe(corners.length);
  const gaps = Array.from(samples.labels, (label, at) =>
    Math.abs(signedDistanceTo(faces[label].geometry())(...vectorAt(samples.positions, at))),
  );
  expect(gaps.reduce((a, b) => Math.max(a, b))).toBeLessThan(0.001);
});

test('a gear saved with four decimals of an inch is still one tooth', async () => {
  const entities = Array.from({ length: 13 * 3 }, (_, at) => {
    const angle = ((Math.floor(at / 3) + [-0.3, 0, 0.3][at % 3]) * 2 * Math.PI) / 13;
    const [x, y] = [Math.cos(angle), Math.sin(angle)].map((part) =>
      ((at % 3 === 1 ? 1.2 : 1) * part).toFixed(4),
    );
    return `10 ${x} 20 ${y}`;
  });
  const path = scratch()('star.dxf');
  const text = `0 SECTION 2 ENTITIES 0 LWPOLYLINE 70 1 ${entities.join(' ')} 0 ENDSEC 0 EOF`;
  writeFileSync(path, text.replaceAll(' ', '\n'));
  const { model } = await readNominal({ path, unit: 'in' });
  expect(model.primitives.map(({ copies }) => copies.length).sort()).toEqual([13, 26]);
});
