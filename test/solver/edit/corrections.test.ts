import { describe, expect, it } from 'vitest';
import { COVERED } from '../../../shared/cloud.ts';
import { makeModel } from '../../../shared/model.ts';
import { seededRandom } from '../../../shared/random.ts';
import { pack } from '../../../shared/vector.ts';
import { operations } from '../../../solver/operations/index.ts';
import { applyEdit } from '../../../solver/edit/apply-edit.ts';
import { fitModel } from '../../../solver/fit/fit.ts';
import { reconstruct } from '../../../solver/reconstruct/reconstruct.ts';
import { parts } from '../../support/parts/index.ts';

const scanned = parts.find(({ id }) => id === 'flange').generate({ points: 30_000, noise: 0.02 });
const { cloud } = scanned;
const flange = { cloud, ...reconstruct(cloud) };

async function edited(scan, edit) {
  const output = await applyEdit({ ...scan, findings: scan.result.findings, edit });
  return { ...scan, ...output };
}

const find = ({ result }, type, count, test = () => true) =>
  result.primitives.find(
    (each) => each.type === type && each.copies.length === count && test(each),
  );
const labelsOf = ({ copies }) => copies.map(({ label }) => label);
const holes = find(flange, 'cylinder', 6);
const sinks = find(flange, 'cone', 6);

/** The part of the flange that is within 7 mm of the hole on +x, and below this height. */
const belowAtHole = (height) => ({
  view: { center: [30, 0, 0], right: [1, 0, 0], up: [0, 1, 0], toward: [0, 0, 1], pixelSize: 1 },
  path: [[0, 0]],
  radius: 7,
  clip: { normal: [0, 0, 1], height },
});
const onPlusX = ({ copies }) => copies.find(({ bounds }) => bounds.middle[0] > 28).label;

describe('an edit of one copy', () => {
  it('splits all copies, and a merge joins them again', async () => {
    const within = onPlusX(holes);
    const split = await edited(flange, {
      kind: 'carve',
      region: belowAtHole(2.5),
      within,
      allCopies: true,
    });
    const lower = split.result.primitives.at(-1);
    expect(lower).toMatchObject({ type: 'cylinder', under: holes.under });
    expect(lower.copies).toHaveLength(6);
    expect(lower.radius).toBeCloseTo(3, 1);
    for (const { bounds } of lower.copies) expect(bounds.middle[2]).toBeCloseTo(1.25, 0);
    const stale = split.result.findings.proposals.filter(({ stale }) => stale);
    expect(stale.length).toBeGreaterThan(0);
    for (const { labels } of stale)
      expect(labels.some((each) => labelsOf(holes).includes(each))).toBe(true);

    const merged = await edited(split, {
      kind: 'merge',
      groups: [[within, split.made.label]],
      allCopies: true,
    });
    expect(merged.labels).toEqual(flange.labels);
  });

  it('stays with a copy that was released', async () => {
    const within = onPlusX(holes);
    const released = await edited(flange, { kind: 'detach', labels: [within] });
    expect(find(released, 'cylinder', 5).id).toBe(holes.id);
    const split = await edited(released, {
      kind: 'carve',
      region: belowAtHole(2.5),
      within,
      allCopies: true,
    });
    expect(split.result.primitives.at(-1).copies).toHaveLength(1);
  });

  it('grows a missing face on all copies, as its preview shows, and takes nothing from the others', async () => {
    const lacking = await edited(flange, { kind: 'delete', labels: labelsOf(sinks) });
    const seed = flange.labels.findIndex(
      (label, at) => label === onPlusX(sinks) && Math.abs(cloud.positions[3 * at + 2] - 6.75) < 0.3,
    );
    const preview = await operations.previewGrow({ ...lacking, seed }, {});
    const grown = await edited(lacking, { kind: 'grow', seed, allCopies: true });
    const cones = find(grown, 'cone', 6);
    expect(cones.halfAngle).toBeCloseTo(45, 0);
    expect(preview).toMatchObject({ type: 'cone', points: cones.copies[0].points });
    expect(lacking.labels.every((label, at) => label < 0 || label === grown.labels[at])).toBe(true);
  });
});

it('a sharpened fillet and chamfer leave a solid with the volume of the sharp part', async () => {
  const labels = [find(flange, 'torus', 1), find(flange, 'cone', 1)].flatMap(labelsOf);
  const sharp = await edited(flange, { kind: 'sharpen', labels });
  expect(sharp.result.rms).toBeLessThan(0.021);
  const { contents } = await operations.solid(sharp, {});
  // By Pappus: the fillet of radius 3 at the foot of the boss goes, and the chamfer of 2 at its top fills.
  const fillet = 9 * (1 - Math.PI / 4) * 2 * Math.PI * (18 + 0.2234 * 3);
  const chamfer = 2 * 2 * Math.PI * (18 - 2 / 3);
  expect(contents).toMatchObject({ solids: 1, faces: scanned.faces.length - 2, gaps: [] });
  expect(Math.abs(contents.volume - (scanned.volume - fillet + chamfer))).toBeLessThan(10);
  expect(Math.abs(contents.volume - scanned.volume)).toBeGreaterThan(5);
});

it('a false face gives its points back to the face that it was cut from', async () => {
  const bottom = flange.result.primitives.find(
    ({ type, point }) => type === 'plane' && Math.abs(point[2]) < 1,
  );
  const [within] = labelsOf(bottom);
  const spoilt = await edited(flange, { kind: 'carve', region: belowAtHole(1), within });
  const mended = await edited(spoilt, { kind: 'dissolve', labels: [spoilt.made.label] });
  const differing = mended.labels.filter((label, at) => label !== flange.labels[at]);
  expect(differing.length).toBeLessThan(10);
  expect(mended.labels.filter((label) => label <= COVERED).length).toBeLessThan(5);
  expect(mended.model.primitives).toHaveLength(flange.model.primitives.length);
});

it('a conflict leaves out the constraint that was edited, and measurements follow a new name', async () => {
  const [bore, boss] = [10, 18].map(
    (size) => find(flange, 'cylinder', 1, ({ radius }) => Math.abs(radius - size) < 1).id,
  );
  const radius = (id, value) => ({ type: 'radius', of: [id], value });
  const constraints = [
    radius(bore, 10),
    radius(boss, 10),
    { type: 'equalRadius', of: [bore, boss] },
  ];
  const model = {
    ...flange.model,
    constraints,
    measurements: [{ id: 'm', type: 'diameter', of: [bore] }],
  };
  const start = {
    ...flange,
    model,
    result: fitModel(cloud, flange.labels, model, { polish: false }),
  };
  const { result } = await edited(start, { kind: 'constrain', constraints: [radius(bore, 11)] });
  expect(result.conflicts).toHaveLength(1);
  expect(result.constraints[result.conflicts[0].at(-1)]).toMatchObject(radius(bore, 11));

  const renamed = await edited(start, { kind: 'rename', id: bore, name: 'bore' });
  expect(renamed.model.measurements[0].of).toEqual(['bore']);
});

it.each([
  [3, 'plane', 'patch'],
  [2, 'line', 'spline'],
])(
  'in %iD, a %s on wavy points becomes a %s on all its copies, and can be changed back',
  async (dimension, type, wanted) => {
    const random = seededRandom(1);
    const noise = 0.01;
    const places = Array.from({ length: dimension === 3 ? 6000 : 1200 }, (_, at) => {
      const [along, z] = [20 * random.uniform(), dimension === 3 ? 10 * random.uniform() : 0];
      const across =
        6 + 0.2 * along + 0.5 * Math.sin(along / 4 + z / 8) + noise * random.gaussian();
      return [at % 2 ? -across : across, along, z];
    });
    const wavy = { dimension, positions: pack(places) };
    const labels = Int32Array.from(places, (_, at) => at % 2);
    const copies = [0, 1].map((label) => ({ label, copy: [label] }));
    const model = makeModel({
      symmetries: [{ id: 'sides', type: 'mirror' }],
      primitives: [{ id: 'wall', type, under: ['sides'], copies }],
    });
    const flat = { cloud: wavy, labels, model, result: fitModel(wavy, labels, model) };
    const free = await edited(flat, { kind: 'freeform', labels: [1] });
    const result = await operations.refit({ ...free, polish: true }, {});
    expect(result.freeforms).toMatchObject([{ type: wanted, under: ['sides'], copies }]);
    expect(result.rms).toBeLessThan(1.15 * noise);
    expect(flat.result.rms).toBeGreaterThan(10 * noise);

    const back = await edited(free, { kind: 'retype', labels: [0], type });
    expect(back.result.primitives).toMatchObject([{ type, under: ['sides'], copies }]);
  },
);
