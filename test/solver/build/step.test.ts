import { beforeAll, describe, expect, it } from 'vitest';
import { dovetail } from '../../../resources/examples/dovetail.ts';
import { arcPatch, cylinderPatch } from '../../../resources/examples/patches.ts';
import { InputError } from '../../../shared/errors.ts';
import { movePoint } from '../../../shared/isometry.ts';
import { planeThrough } from '../../../shared/section.ts';
import { addScaled, cross, distance, dot } from '../../../shared/vector.ts';
import { drawing, exactFit } from '../../support/exact-fit.ts';
import { exportStep, exportStl } from '../../support/exports.ts';
import { hasGmsh, readSteps } from '../../support/gmsh.ts';
import { fitOfPart } from '../../support/part-fits.ts';
import { polyline } from '../../support/parts/outline.ts';
import { torusPatch } from '../../support/patches.ts';

const { PI } = Math;
const plane = planeThrough([30, -20, 5], [1, 2, 2]);
const extrusion = { type: 'extrusion', from: -1, to: 4 };
const revolution = { type: 'revolution', point: [0, 0], direction: [0, 1] };

function swept(patches, sweep = undefined) {
  const scan = exactFit(drawing(patches, { points: 80 }));
  return { ...scan, result: { ...scan.result, ...(sweep && { plane, sweep }) } };
}
const path = (...numbers) =>
  polyline(numbers.flatMap((x, at) => (at % 2 ? [] : [[x, numbers[at + 1]]])));
const box = (left, low, right, high) =>
  path(left, low, right, low, right, high, left, high, left, low);
const nested = [...box(-10, -10, 10, 10), ...[8, 5, 2].map((radius) => arcPatch([0, 0], radius))];
const nestedArea = 400 - PI * (64 - 25 + 4);
const ballEnd = [...path(0, 0, 5, 0, 5, 10), arcPatch([0, 10], 5, [0, 90])];
const ballEndVolume = 250 * PI + (250 * PI) / 3;
const shell = [arcPatch([0, 0], 8), arcPatch([0, 0], 5)];

/** A scan, the volumes of its solids, and its faces by type. */
const solids = {
  'holes and islands': [
    swept(nested, extrusion),
    [5 * (400 - 64 * PI), 5 * 21 * PI],
    { Plane: 8, Cylinder: 3 },
  ],
  'a half that ends on the axis': [
    swept(ballEnd, revolution),
    [ballEndVolume],
    { Plane: 1, Cylinder: 1, Sphere: 1 },
  ],
  'a half on the left, with an apex': [
    swept(path(0, 0, -6, 0, 0, 9), revolution),
    [108 * PI],
    { Plane: 1, Cone: 1 },
  ],
  'both halves of a tube': [
    swept([...box(4, 0, 9, 6), ...box(-9, 0, -4, 6)], revolution),
    [390 * PI],
    { Plane: 2, Cylinder: 2 },
  ],
  'a section across the axis': [
    swept(box(-5, 0, 5, 8), revolution),
    [200 * PI],
    { Plane: 2, Cylinder: 1 },
  ],
  'a hollow ball': [swept(shell, revolution), [(4 * PI * (512 - 125)) / 3], { Sphere: 2 }],
  'a ring with a channel in it': [
    swept([...box(4, 0, 12, 8), arcPatch([8, 4], 2)], revolution),
    [2 * PI * 8 * (64 - 4 * PI)],
    { Plane: 2, Cylinder: 2, Torus: 1 },
  ],
  'a wall that leans by less than the noise': [
    swept(path(4, 0, 9, 0, 9.001, 6, 4, 6, 4, 0), revolution),
    [6 * PI * (9.0005 ** 2 - 16)],
    { Plane: 2, Cylinder: 2 },
  ],
};

describe.skipIf(!hasGmsh)('as Gmsh reads it', () => {
  const plate = fitOfPart('hole-plate');
  const bracket = fitOfPart('bracket');
  const mirror = { id: 'mirror', type: 'mirror', point: [0, 0, 0], normal: [1, 0, 0] };
  const halves = [
    cylinderPatch([10, 0, 0], [0, 0, 1], 3, [0, 5], [20, 110]),
    torusPatch([20, 0, 0], [0, 1, 0], 6, 1),
  ];
  const onlyFirst = { under: ['mirror'], copies: [[0]], points: 1500 };
  const scans = {
    ...Object.fromEntries(Object.entries(solids).map(([name, [scan]]) => [name, scan])),
    flat: swept(nested),
    dovetail: exactFit(dovetail),
    unclosed: swept([...path(-10, 9, -10, -10, 10, -10, 10, 9), arcPatch([0, 0], 3)], extrusion),
    crossing: swept([...box(-10, -10, 10, 10), arcPatch([-9, 0], 3)], extrusion),
    mirrored: exactFit(drawing(halves, onlyFirst, [mirror])),
    plate,
    bracket,
  };
  const source = { name: "Maß'); #1 = \\X2\\ $& 歯車.csv" };
  const written = {};
  let read;
  beforeAll(async () => {
    for (const [name, scan] of Object.entries(scans)) {
      written[name] = await exportStep(scan, { source, faces: scan.result.dimension === 3 });
    }
    const texts = Object.entries(written).map(([name, { content }]) => [name, content]);
    read = readSteps(Object.fromEntries(texts));
  });

  it.each(Object.keys(solids))('has the true solid of %s', (name) => {
    const [, volumes, types] = solids[name];
    expect(read[name].volumes).toEqual(volumes.map((volume) => expect.closeTo(volume, 3)));
    expect(read[name].types).toEqual(types);
    expect(written[name].contents).toMatchObject({
      solids: volumes.length,
      faces: read[name].faces.length,
      volume: expect.closeTo(volumes[0] + (volumes[1] ?? 0), 3),
    });
  });

  it("is in the scan's coordinates", () => {
    const [extruded] = read['holes and islands'].centres;
    expect(distance(extruded, addScaled(plane.point, plane.normal, 1.5))).toBeLessThan(1e-6);
    const [turned] = read['both halves of a tube'].centres;
    const axis = cross(plane.normal, plane.xAxis);
    expect(distance(turned, addScaled(plane.point, axis, 3))).toBeLessThan(1e-6);
  });

  it('keeps a name as text', () => {
    expect(read['a hollow ball'].names[0]).toContain("Maß'); #1 = \\X2\\ $& 歯車");
    expect(written.flat.content).toMatch(/^[ -~\n]+$/);
  });

  it('has flat faces where the depth is unknown, and says so', () => {
    expect(read.flat.faces[0].area + read.flat.faces[1].area).toBeCloseTo(nestedArea, 6);
    expect(written.flat.contents.description).toBe('2 faces, not a solid');
    expect(written.flat.warnings).toEqual([expect.stringMatching(/no depth.*--depth/)]);
  });

  it('has surfaces for open profiles, and no pin for a hole amid them', () => {
    expect(read.dovetail).toMatchObject({ volumes: [], types: { Plane: 16, Cylinder: 16 } });
    expect(read.unclosed).toMatchObject({ volumes: [], types: { Plane: 3, Cylinder: 1 } });
  });

  it('has no invalid solid where a hole breaks through the outline', () => {
    expect(read.crossing.volumes).toEqual([]);
    expect(written.crossing.warnings.join()).toMatch(/crosses/);
  });

  it('has the copies that a mirror implies', () => {
    for (const type of ['Cylinder', 'Torus']) {
      const [one, other] = read.mirrored.faces.filter((face) => face.type === type);
      expect(distance(one.centre, [-other.centre[0], ...other.centre.slice(1)])).toBeLessThan(1e-6);
      expect(one.area / (type === 'Torus' ? 24 * PI ** 2 : 7.5 * PI)).toBeCloseTo(1, 1);
    }
  });

  it("has a 3D model's planes with their exact holes and concave outlines", () => {
    expect(read.plate.types).toEqual({ Plane: 6, Cylinder: 16 });
    const [top] = read.plate.faces.filter(({ edges }) => edges === 8 + 12);
    expect(top.area / (plate.volume / 8)).toBeCloseTo(1, 2);
    const side = movePoint(bracket.pose, [0, 0, 0]);
    const [angle] = read.bracket.faces
      .filter(({ edges }) => edges === 8)
      .sort((a, b) => distance(a.centre, side) - distance(b.centre, side));
    expect(angle.area / (777 - 119 * (1 - PI / 4))).toBeCloseTo(1, 2);
  });
});

it('gives the same bytes each time, and takes a stated depth', async () => {
  const write = () => exportStep(swept(nested), { depth: 2 });
  const { content, contents, warnings } = await write();
  expect((await write()).content).toBe(content);
  expect(contents.volume).toBeCloseTo(2 * nestedArea, 6);
  expect(warnings).toEqual([]);
});

it('refuses a fit with no face', async () => {
  const speck = exactFit(drawing([arcPatch([0, 0], 5)], { points: 1 }));
  await expect(exportStep(speck)).rejects.toThrow(InputError);
});

it.each([
  ['an extrusion', swept(nested, extrusion), 5 * nestedArea],
  ['a revolution', swept(ballEnd, revolution), ballEndVolume],
])('writes %s as a watertight STL that faces outwards', async (_, scan, volume) => {
  const bytes = Buffer.concat([...(await exportStl(scan)).content]);
  const count = bytes.readUInt32LE(80);
  expect(bytes).toHaveLength(84 + 50 * count);
  const edges = new Set();
  let enclosed = 0;
  for (let facet = 0; facet < count; facet++) {
    const [a, b, c] = [12, 24, 36].map((start) =>
      [0, 4, 8].map((at) => bytes.readFloatLE(84 + 50 * facet + start + at)),
    );
    enclosed += dot(a, cross(b, c)) / 6;
    edges.add(`${a}|${b}`).add(`${b}|${c}`).add(`${c}|${a}`);
  }
  expect(edges.size).toBe(3 * count);
  expect([...edges].filter((edge) => !edges.has(edge.split('|').reverse().join('|')))).toEqual([]);
  expect(Math.abs(enclosed / volume - 1)).toBeLessThan(0.001);
});
