import { describe, expect, test } from 'vitest';
import { simulateScan, toNrrd } from '../../../../resources/examples/ct-scan.ts';
import { pointCount } from '../../../../shared/cloud.ts';
import {
  addScaled,
  basisAcross,
  cross,
  dot,
  normalize,
  vectorAt,
  vectorsOf,
} from '../../../../shared/vector.ts';
import { operations } from '../../../../solver/operations/index.ts';
import { readScan } from '../../../../solver/formats/read-scan.ts';
import { calibrate } from '../../../../solver/scan/isosurface/calibration.ts';
import { findPoints } from '../../../../solver/scan/isosurface/threads.ts';
import { sectionOfVolume } from '../../../../solver/scan/isosurface/volume-section.ts';
import { withVolume } from '../../../../solver/formats/volume/open.ts';
import { joined, nrrd, saveAll } from '../../../support/volume-files.ts';
import { tiff } from '../../../support/volume-writers.ts';
import {
  balls,
  cylinder,
  deviationsByFace,
  drilledBall,
  hollow,
  intersection,
  normalErrors,
  sphere,
  statistics,
  union,
  wall,
} from '../../../support/phantoms.ts';

const simulate = (shape, design = {}) =>
  simulateScan({ size: [48, 48, 48], voxel: [1, 1, 1], shape, ...design });
const save = (volume) => saveAll({ 'phantom.nrrd': Buffer.concat(toNrrd(volume)) });
const scan = (shape, design = {}, options = {}) => readScan(save(simulate(shape, design)), options);

const drilledShape = intersection(drilledBall);
const drilled = save(simulate(drilledShape, { size: [80, 80, 80] }));
const ball = sphere([0.3, -0.2, 0.4], 17);

/** In voxels. `max` rules out strays. */
function expectOnFaces(cloud, faces, limits = {}) {
  const { mean = 0.05, rms = 0.1, max = 0.6, least = 100 } = limits;
  for (const face of deviationsByFace(cloud, faces)) {
    expect(face.count).toBeGreaterThan(least);
    expect(Math.abs(face.mean)).toBeLessThan(mean);
    expect(face.rms).toBeLessThan(rms);
    expect(face.max).toBeLessThan(max);
  }
}

/** The points that are at most `height` above or below the middle slice. */
const within = ({ positions }, height) => ({
  positions: vectorsOf(positions).flatMap((point) => (Math.abs(point[2]) < height ? point : [])),
});

describe('points lie on the surface, under beam hardening, blur and noise', () => {
  test('tilted holes and a void, with outward normals', async () => {
    const { cloud, warnings } = await readScan(drilled);
    expectOnFaces(cloud, drilledBall);
    expect(normalErrors(cloud, drilledShape).mean).toBeLessThan(3);
    expect(warnings).toEqual([]);
  });

  test('spheres down to a radius of 5 voxels', async () => {
    expectOnFaces((await scan(union(balls), { size: [80, 80, 44] })).cloud, balls);
  });

  test('voxels twice as tall as wide', async () => {
    const { cloud } = await scan(ball, {
      size: [60, 48, 30],
      voxel: [0.8, 1, 1.6],
      hardening: 0.2,
    });
    expectOnFaces(cloud, [ball]);
    expect(normalErrors(cloud, ball).mean).toBeLessThan(3);
  });

  test.each(['walls', 'gaps'])(
    '%s down to 2 voxels stay whole, at their thickness',
    async (kind) => {
      const walls = [2, 3, 4, 10].map((thickness, at) =>
        wall([1, 0.1, 0.05], 12 * at - 20, thickness),
      );
      const shape = kind === 'walls' ? union(walls) : hollow(union(walls));
      const { cloud } = await scan(shape, { size: [64, 40, 32], hardening: 0.2 });
      // Every row along x crosses a wall twice. A thin one hides its grey value, which costs accuracy.
      expectOnFaces(cloud, walls, { least: 2 * 40 * 32, mean: 0.1, rms: 0.12 });
    },
  );

  test('many thin walls do not dim the grey value that a thick one shows', async () => {
    const walls = [4, 4, 4, 12].map((thickness, at) =>
      wall([1, 0.1, 0.05], 13 * at - 23, thickness),
    );
    const { cloud } = await scan(union(walls), { size: [64, 32, 24], blur: 1, hardening: 0 });
    expectOnFaces(cloud, walls);
  });

  test.each([
    ['fills much of the part', sphere([1, 0, 0], 11)],
    ['lies just under the surface', sphere([8, 0, 0], 6)],
  ])('a dense insert that %s makes no surface', async (_, shape) => {
    const { cloud, warnings } = await scan(ball, {
      insert: { shape, density: 4.5 },
      hardening: 0.2,
    });
    expectOnFaces(cloud, [ball]);
    expect(warnings).toEqual([expect.stringMatching(/denser material/)]);
  });

  // The detector's blur takes more from a dense part, as it acts on intensities. That is not corrected.
  test.each([
    [0, 0.03],
    [0.1, 0.08],
  ])(
    'a dense part beside a light one has its own level, and --iso picks it out (hardening %d)',
    async (hardening, mean) => {
      const pair = [sphere([-10, -8, 0], 11), sphere([12, 11, 1], 8)];
      const path = save(
        simulate(union(pair), { insert: { shape: pair[1], density: 4 }, hardening }),
      );
      const { cloud, warnings } = await readScan(path);
      expectOnFaces(cloud, pair, { mean });
      const iso = Number(/--iso (\d+)/.exec(warnings[0])[1]);
      expectOnFaces((await readScan(path, { iso })).cloud, [pair[1]], { mean });
    },
  );

  test.each([1.5, 2.2, 4])('a bore in a thin bush that is %d times as dense', async (density) => {
    const [bore, bush] = [6, 9].map((radius) => cylinder([0, 0, 0], [0.25, 0.15, 1], radius));
    const faces = [hollow(bore), wall([1, 0.1, 0], 0, 36)];
    const { cloud } = await scan(intersection(faces), {
      insert: { shape: intersection([hollow(bore), bush]), density },
      blur: 0.8,
      hardening: 0,
    });
    expectOnFaces(within(cloud, 18), faces, { rms: 0.07 });
  });

  test.each([2, 2.5, 3.5])('a part that is all one wall of %d voxels', async (thickness) => {
    const shell = (x, y, z) => Math.abs(ball(x, y, z)) - thickness / 2;
    const { cloud, warnings } = await scan(shell, { blur: 0.8, hardening: 0 });
    expectOnFaces(cloud, [shell], { mean: 0.07 });
    expect(warnings.some((text) => /too thin/.test(text))).toBe(thickness < 3);
  });

  test.each([0.01, 0.12])('the blur is measured in mm, under a noise of %d', async (noise) => {
    const design = { voxel: [0.8, 0.8, 0.8], blur: 1.2, hardening: 0, noise };
    const { volume } = await scan(sphere([0, 0, 0], 13), design);
    // A voxel's own size adds 1/12 to the squared blur, and interpolation 1/6.
    expect(volume.blur / (0.8 * Math.sqrt(1.2 ** 2 + 1 / 4))).toBeCloseTo(1, 0.9);
  });

  test('a part that fills a thousandth of the volume', async () => {
    const speck = sphere([5, 3, 2], 5);
    expectOnFaces((await scan(speck, { size: [80, 80, 80] })).cloud, [speck]);
  });

  test('the surface does not move with the threshold', async () => {
    const path = save(simulate(ball, { hardening: 0 }));
    for (const iso of [8500, 13_500]) expectOnFaces((await readScan(path, { iso })).cloud, [ball]);
  });

  test('turned, mirrored axes carry points and normals', async () => {
    const { values } = simulate(sphere([4, 0, 0], 12), { hardening: 0 });
    const header =
      'space directions: (0,0.6,0.8) (0,0.8,-0.6) (1,0,0)\nspace origin: (100,0,0)\nencoding: raw\n';
    const { cloud } = await readScan(
      saveAll({ 'a.nrrd': joined(nrrd(header, '48 48 48'), values.buffer) }),
    );
    const moved = sphere([123.5, 0.6 * 27.5 + 0.8 * 23.5, 0.8 * 27.5 - 0.6 * 23.5], 12);
    expectOnFaces(cloud, [moved]);
    expect(normalErrors(cloud, moved).max).toBeLessThan(8);
  });
});

describe.each([0.8, 1.5])('under a blur of %d voxels', (blur) => {
  const design = { blur, hardening: 0, noise: 0.01 };
  const axis = normalize([0.25, 0.15, 1]);

  test.each(['rods', 'bores'])('%s have their radii', async (kind) => {
    const rods = [cylinder([-15, -13, 0], axis, 8), cylinder([14, 12, 0], axis, 4 * blur)];
    const shape = kind === 'rods' ? union(rods) : hollow(union(rods));
    const { cloud } = await scan(shape, { size: [72, 64, 40], ...design });
    expectOnFaces(within(cloud, 12), rods, { mean: 0.025, rms: 0.045 });
  });

  test('a face runs level up to a sharp edge, with no bump before it', async () => {
    const sides = basisAcross(axis).map((normal) => wall(normal, 0, 30));
    const { cloud } = await scan(intersection(sides), { size: [64, 64, 40], ...design });
    const heights = vectorsOf(within(cloud, 12).positions).map((point) =>
      sides.map((side) => side(...point)).sort((a, b) => b - a),
    );
    const steps = Map.groupBy(heights, ([, toEdge]) => Math.floor((-2 * toEdge) / blur));
    for (let step = 3; step < 12; step++) {
      const { mean } = statistics(steps.get(step).map(([height]) => height));
      expect(Math.abs(mean)).toBeLessThan(0.035 * blur);
    }
  });
});

describe('what makes no surface', () => {
  test('the border of the volume', async () => {
    const rod = cylinder([0, 0, 0], [0.2, 0.1, 1], 13);
    expectOnFaces((await scan(rod, { size: [48, 48, 16], hardening: 0.2 })).cloud, [rod]);
  });

  test('specks of noise, in air and in material', async () => {
    const { cloud } = await scan(ball, { noise: 0.14, hardening: 0 });
    expectOnFaces(cloud, [ball], { rms: 0.45, max: 2.5 });
  });

  const padded = ({ values }, padding) => {
    const filled = Float32Array.from(values, (grey, at) =>
      Math.hypot((at % 48) - 23.5, (Math.floor(at / 48) % 48) - 23.5) > 22 ? padding : grey,
    );
    return readScan(saveAll({ 'a.raw': filled }), {
      size: [48, 48, 48],
      type: 'float32',
      voxel: [1],
    });
  };
  const unpadded = simulate(sphere([0, 0, 0], 10), { hardening: 0 });

  test.each([0, NaN, -3000, 11_000, 17_000, 65_535])(
    'the rim of the field of view, padded with %d',
    async (padding) => {
      const { cloud, warnings } = await padded(unpadded, padding);
      expectOnFaces(cloud, [sphere([23.5, 23.5, 23.5], 10)]);
      expect(warnings).toEqual([]);
    },
  );

  test('the place where a part leaves the field of view', async () => {
    const rod = simulate(cylinder([0, 0, 0], [1, 0, 0], 10), { hardening: 0 });
    const { cloud, warnings } = await padded(rod, 0);
    expectOnFaces(cloud, [cylinder([23.5, 23.5, 23.5], [1, 0, 0], 10)]);
    expect(warnings).toEqual([expect.stringMatching(/beyond the field of view/)]);
  });

  test('noise alone, or a threshold beyond the grey values', async () => {
    await expect(scan(() => 9)).rejects.toThrow(/no surface: .* only noise/);
    await expect(readScan(drilled, { iso: 60_000 })).rejects.toThrow(
      /no surface at the threshold 60000/,
    );
  });
});

describe('air that is the brighter', () => {
  const { values } = simulate(sphere([0, 0, 0], 12), { hardening: 0 });
  const truth = sphere([23.5, 23.5, 23.5], 12);
  const negative = values.map((grey) => 65_535 - grey);
  const read = (greys, photometric, options = {}) => {
    const pages = Array.from({ length: 48 }, (_, k) =>
      Buffer.from(greys.slice(k * 48 * 48, (k + 1) * 48 * 48).buffer),
    );
    const path = saveAll({ 'a.tif': tiff(pages, 48, 48, { 262: photometric }) });
    return readScan(path, { voxel: [1], ...options });
  };

  test('is warned of, and --invert turns the normals outwards', async () => {
    expect((await read(negative, 1)).warnings).toEqual([expect.stringMatching(/give --invert/)]);
    const { cloud, warnings } = await read(negative, 1, { invert: true });
    expectOnFaces(cloud, [truth]);
    expect(normalErrors(cloud, truth).mean).toBeLessThan(3);
    expect(warnings).toEqual([]);
  });

  test.each([
    [/they were reversed/, negative],
    [/that was taken as air/, values],
  ])('in a file whose zero is white: %s', async (warning, greys) => {
    const { cloud, warnings } = await read(greys, 0);
    expect(normalErrors(cloud, truth).mean).toBeLessThan(3);
    expect(warnings).toEqual([expect.stringMatching(warning)]);
  });
});

test('one image is a 2D scan', async () => {
  const disc = cylinder([0.2, 0.3, 0], [0, 0, 1], 15);
  const { cloud } = await scan(disc, { size: [48, 48, 1], hardening: 0.2 });
  expect(cloud.dimension).toBe(2);
  expectOnFaces(cloud, [disc]);
  expect(
    [...cloud.positions, ...cloud.normals].filter((value, at) => at % 3 === 2 && value),
  ).toEqual([]);
});

test('thinning is even, and says so', async () => {
  const { cloud, warnings } = await scan(ball, { hardening: 0 }, { maxPoints: 800 });
  expect(warnings).toEqual([expect.stringMatching(/about 5,[3-6]00, were thinned evenly to 800/)]);
  const octants = Array(8).fill(0);
  for (let point = 0; point < pointCount(cloud); point++) {
    octants[vectorAt(cloud.normals, point).reduce((sum, part) => 2 * sum + Number(part > 0), 0)]++;
  }
  for (const count of octants) expect(Math.abs(count - 100)).toBeLessThan(18);
});

test('threads change nothing, thinned or not', () =>
  withVolume(drilled, {}, async (volume) => {
    const task = { volume, ...calibrate(volume, {}) };
    // Waiting after each slice gives the workers time to start and to take their share.
    const dawdle = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 12);
    for (const most of [1e6, 3000]) {
      const [alone, together] = [
        await findPoints(task, most, undefined, 1),
        await findPoints(task, most, dawdle, 3),
      ];
      const flat = ({ slices }) => slices.flatMap((records) => [...records]).join();
      expect(flat(together) === flat(alone)).toBe(true);
    }
  }));

test('a survey gives the histogram, and a crop box the surface within it', async () => {
  const { histogram, air, threshold, material } = await operations.surveyVolume(
    { path: drilled },
    {},
  );
  expect(Math.abs(air - 5000)).toBeLessThan(100);
  expect(threshold).toBeCloseTo((air + material) / 2, 0);
  const tallest = histogram.counts.indexOf(Math.max(...histogram.counts));
  expect(Math.abs(histogram.low + tallest * histogram.binWidth - 5000)).toBeLessThan(150);

  const crop = { min: [8, 0, 30], max: [39, 50, 200] };
  const { cloud } = await operations.readScan({ path: drilled, iso: threshold, crop }, {});
  expectOnFaces(cloud, drilledBall.slice(0, 2));
  const indices = [...cloud.positions].map((value) => value + 39.5);
  expect(
    indices.every((index, at) => index > crop.min[at % 3] - 1 && index < crop.max[at % 3] + 1),
  ).toBe(true);
});

test.each([
  [
    [0, 0, 1],
    [0, 0, -6.5],
  ],
  [
    [-1, 0, 0],
    [10.2, 0, 0],
  ],
  [
    [0.3, -0.5, -0.8],
    [3, 2, -5],
  ],
])('the section across %j is as exact as the surface', async (direction, point) => {
  const normal = normalize(direction);
  const [xAxis] = basisAcross(normal);
  const section = await withVolume(drilled, {}, (volume) =>
    sectionOfVolume(volume, { point, normal, xAxis }),
  );
  const lift = (start, [x, y]) => addScaled(addScaled(start, xAxis, x), cross(normal, xAxis), y);
  const points = Array.from({ length: pointCount(section) }, (_, at) =>
    lift(point, vectorAt(section.positions, at)),
  );
  const cut = deviationsByFace({ positions: points.flat() }, drilledBall).filter(
    ({ count }) => count > 0,
  );
  expect(cut.length).toBeGreaterThan(1);
  for (const { mean, rms } of cut) {
    expect(Math.abs(mean)).toBeLessThan(0.07);
    expect(rms).toBeLessThan(0.12);
  }
  points.forEach((at, index) => {
    const outward = lift([0, 0, 0], vectorAt(section.normals, index));
    expect(dot(outward, outward)).toBeCloseTo(1, 5);
    expect(drilledShape(...addScaled(at, outward, 0.5))).toBeGreaterThan(
      drilledShape(...addScaled(at, outward, -0.5)),
    );
  });
});
