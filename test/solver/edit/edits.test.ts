import { describe, expect, it } from 'vitest';
import { examples } from '../../../resources/examples/index.ts';
import { parts } from '../../support/parts/index.ts';
import { applicableTo } from '../../../shared/applicable.ts';
import { rotationAbout } from '../../../shared/isometry.ts';
import { pointsInRegion } from '../../../shared/region.ts';
import { applyEdit } from '../../../solver/edit/apply-edit.ts';
import { standingOf } from '../../../shared/proposals.ts';
import { reconstruct } from '../../../solver/reconstruct/reconstruct.ts';
import { fitModel } from '../../../solver/fit/fit.ts';

const pose = rotationAbout([7, -3, 0], [0, 0, 1], 0.7);
const top = { center: [0, 0, 0], right: [1, 0, 0], up: [0, 1, 0], toward: [0, 0, 1], pixelSize: 1 };
const box = (left, bottom, right, upper) => ({
  view: top,
  path: [
    [left, bottom],
    [right, bottom],
    [right, upper],
    [left, upper],
  ],
});

function editing(start) {
  const scan = { ...start };
  scan.edit = async (edit) => {
    const { cloud, labels, model, result } = scan;
    const output = await applyEdit({
      cloud,
      labels,
      model,
      result,
      findings: result?.findings,
      edit,
    });
    Object.assign(scan, { model: undefined, result: undefined }, output);
    return scan.result;
  };
  return scan;
}

/** An example's segments, each a primitive of its own. */
async function loose(id, options = {}) {
  const { cloud, labels, model } = examples
    .find((example) => example.id === id)
    .generate({ density: 4, pose, ...options });
  const scan = editing({ cloud, labels });
  const labelsOf = (primitives) => primitives.flatMap(({ copies }) => copies.map((c) => c.label));
  for (const [type, own] of Map.groupBy(model.primitives, (primitive) => primitive.type)) {
    await scan.edit({ kind: 'retype', labels: labelsOf(own), type });
  }
  return { scan, truth: model, all: labelsOf(model.primitives) };
}

const families = ({ primitives }) =>
  primitives
    .map(({ copies }) =>
      copies
        .map(({ label }) => label)
        .sort()
        .join(),
    )
    .sort();

describe('the correspondence is worked out', () => {
  it.each([
    ['dovetail', 'mirror'],
    ['roof', 'mirror'],
    ['squares', 'grid'],
  ])('for the %s, as a %s', async (id, pattern) => {
    const { scan, truth, all } = await loose(id);
    const free = scan.result.rms;
    const result = await scan.edit({ kind: 'repeat', pattern, labels: all.toReversed() });
    expect(families(result)).toEqual(families(truth));
    expect(result.rms).toBeLessThan(1.1 * free);
  });

  it('for six teeth of 56', async () => {
    const { scan, truth, all } = await loose('spline');
    const free = scan.result.rms;
    const result = await scan.edit({ kind: 'repeat', pattern: 'rotation', labels: all });
    expect(result.symmetries[0].order).toBe(56);
    expect(families(result)).toEqual(families(truth));
    expect(result.rms).toBeLessThan(1.1 * free);
  });

  it('for teeth of which one is mirrored already', async () => {
    const { scan, truth, all } = await loose('spline');
    const [rise, tip, fall] = truth.primitives.map(({ copies }) => copies[2].label);
    await scan.edit({ kind: 'repeat', pattern: 'mirror', labels: [rise, tip, fall] });
    const free = scan.result.rms;
    const result = await scan.edit({ kind: 'repeat', pattern: 'rotation', labels: all });
    expect(result.primitives.map(({ copies }) => copies.length)).toEqual([12, 6, 6]);
    expect(result.constraints).toMatchObject([{ type: 'coincident', state: 'held' }]);
    expect(result.rms).toBeLessThan(1.1 * free);
  });

  it.each([
    ['flange', 6],
    ['nut', 6],
    ['ratchet', 9],
  ])('for all the faces of a %s, of which some are their own images', async (id, order) => {
    const { cloud, labels, noise } = parts
      .find((part) => part.id === id)
      .generate({ points: 20_000, pose });
    const all = [...new Set(labels)].filter((label) => label >= 0);
    const result = await editing({ cloud, labels }).edit({
      kind: 'repeat',
      pattern: 'rotation',
      labels: all,
    });
    expect(result.symmetries[0].order).toBe(order);
    expect(new Set(result.primitives.map(({ copies }) => copies.length))).toEqual(
      new Set([1, order]),
    );
    expect(result.rms).toBeLessThan(1.1 * noise);
  });

  it('for one tooth that is mirrored after all are repeated', async () => {
    const { scan, truth, all } = await loose('spline');
    const free = scan.result.rms;
    await scan.edit({ kind: 'repeat', pattern: 'rotation', labels: all });
    const [rise, , fall] = truth.primitives.map(({ copies }) => copies[3].label);
    const result = await scan.edit({ kind: 'repeat', pattern: 'mirror', labels: [fall, rise] });
    expect(result.primitives[0].under).toEqual(['mirror1', 'rotation1']);
    expect(result.primitives.map(({ copies }) => copies.length)).toEqual([12, 6, 6]);
    expect(result.rms).toBeLessThan(1.1 * free);
  });

  it.each([
    ['dovetail', 'mirror', 1],
    ['spline', 'rotation', 1],
    ['squares', 'grid', 2],
  ])('for the %s family by family, which all join one %s', async (id, pattern, count) => {
    const { scan, truth } = await loose(id);
    const free = scan.result.rms;
    for (const { copies } of truth.primitives.slice(0, 4)) {
      const labels = copies.map(({ label }) => label);
      if (labels.length > 4)
        await scan.edit({ kind: 'repeat', pattern, labels: labels.slice(0, -1) });
      await scan.edit({ kind: 'repeat', pattern, labels });
    }
    expect(scan.result.symmetries).toHaveLength(count);
    expect(families(scan.result)).toEqual(
      expect.arrayContaining(families({ primitives: truth.primitives.slice(0, 4) })),
    );
    expect(scan.result.rms).toBeLessThan(1.1 * free);
  });

  it('for a row with a gap, and removing the row frees its copies', async () => {
    const { scan, truth } = await loose('cooling-holes', { density: 1 });
    const labels = truth.primitives[0].copies.map(({ label }) => label).toSpliced(2, 1);
    const [count, free] = [scan.model.primitives.length, scan.result.rms];
    const result = await scan.edit({ kind: 'repeat', pattern: 'row', labels });
    expect(result.primitives).toHaveLength(count - labels.length + 1);
    expect(result.rms).toBeLessThan(1.2 * free);
    await scan.edit({ kind: 'delete', symmetries: ['row1'] });
    expect(scan.result.primitives).toHaveLength(count);
    expect(scan.result.symmetries).toEqual([]);
  });

  it('and the constraints of both sides become those of one', async () => {
    const { scan, truth, all } = await loose('dovetail');
    const idOf = (label) => scan.model.primitives.find((p) => p.copies[0].label === label).id;
    const constraints = all.slice(2).map((label) => ({
      type: 'tangent',
      of: [idOf(label - 2), idOf(label)],
    }));
    await scan.edit({ kind: 'constrain', constraints });
    const result = await scan.edit({ kind: 'repeat', pattern: 'mirror', labels: all });
    expect(result.constraints.map(({ state }) => state)).toEqual(
      truth.constraints.map(() => 'held'),
    );
  });
});

describe('segments', () => {
  it('are carved, split, merged, retyped and erased', async () => {
    const corner = Array.from({ length: 200 }, (_, at) =>
      at < 100 ? [at, 0, 0] : [100, at - 99, 0],
    );
    const scan = editing({ cloud: { dimension: 2, positions: Float64Array.from(corner.flat()) } });
    const counts = () => scan.result.primitives.map(({ id, copies }) => [id, copies[0].points]);
    await scan.edit({ kind: 'carve', region: box(-1, -1, 99.5, 1) });
    await scan.edit({
      kind: 'carve',
      region: {
        view: top,
        path: [
          [100, 3],
          [100, 98],
        ],
        radius: 2.5,
      },
    });
    await scan.edit({ kind: 'carve', region: box(59.5, -9, 200, 200), within: 0 });
    expect(counts()).toEqual([
      ['line1', 60],
      ['line2', 100],
      ['line3', 40],
    ]);
    await scan.edit({
      kind: 'constrain',
      constraints: [{ type: 'perpendicular', of: ['line3', 'line2'] }],
    });
    await scan.edit({ kind: 'merge', groups: [[0, 2]] });
    expect(scan.result.constraints).toMatchObject([{ of: ['line1', 'line2'], state: 'held' }]);
    await scan.edit({ kind: 'extend', region: box(90, 0.5, 110, 9.5), label: 0 });
    await scan.edit({ kind: 'retype', labels: [0], type: 'circle' });
    expect(counts()).toEqual([
      ['circle1', 109],
      ['line2', 91],
    ]);
    expect(scan.result.constraints).toEqual([]);
    await scan.edit({ kind: 'erase', region: box(-1, -1, 200, 200) });
    expect(scan.model).toBeUndefined();
    await expect(scan.edit({ kind: 'carve', region: box(5, 5, 9, 9) })).rejects.toThrow(
      /no points/,
    );
  });

  it('take the nearest surface only, unless they go through the part', () => {
    const sheets = [0, 30].flatMap((z) =>
      Array.from({ length: 400 }, (_, at) => [at % 20, Math.floor(at / 20), z]),
    );
    const taken = (more) =>
      pointsInRegion(sheets.flat(), { ...box(4.5, 4.5, 9.5, 9.5), ...more }, () => true);
    expect(taken({})).toHaveLength(50);
    expect(taken({ frontSpacing: 1 }).map((index) => sheets[index][2])).toEqual(Array(25).fill(30));
  });
});

describe('constraints', () => {
  it.each(['dovetail', 'roof'])('offered on the %s are all taken by the fit', async (id) => {
    const { cloud, labels, model } = examples.find((example) => example.id === id).generate();
    const bare = { ...model, constraints: [] };
    const result = fitModel(cloud, labels, bare);
    const members = [...result.primitives.slice(0, 3), result.symmetries[0]];
    const choices = members.flatMap((a, at) => [[a], ...members.slice(at + 1).map((b) => [a, b])]);
    for (const chosen of choices) {
      for (const offer of applicableTo(chosen)) {
        const constraints = [{ ...offer, of: chosen.map((member) => member.id) }];
        const edit = { kind: 'constrain', constraints };
        const refit = (await applyEdit({ cloud, labels, model: bare, result, edit })).result;
        expect(refit.constraints).toHaveLength(1);
        // A dimension at the value that it has now costs the fit next to nothing.
        if (offer.type === 'radius' || offer.type === 'angle')
          expect(refit.rms).toBeLessThan(1.05 * result.rms);
      }
    }
  });

  it('that reconstruction accepted are found in the model, and can be rejected', async () => {
    const { cloud } = examples.find(({ id }) => id === 'dovetail').generate({ density: 4 });
    const scan = editing({ cloud, ...reconstruct(cloud) });
    const { proposals } = scan.result.findings;
    const standings = () =>
      proposals.map((each) => standingOf(scan.result, each, new Set(scan.labels)));
    expect(standings()).toEqual(
      proposals.map(({ state }) => (state === 'accepted' ? 'held' : 'open')),
    );
    const proposal = proposals.findIndex(
      ({ kind, state }) => kind === 'constraint' && state === 'accepted',
    );
    const count = scan.model.constraints.length;
    expect((await scan.edit({ kind: 'review', proposal, accept: false })).constraints).toHaveLength(
      count - 1,
    );
    expect((await scan.edit({ kind: 'review', proposal, accept: true })).constraints).toHaveLength(
      count,
    );
  });

  it('proposed, and symmetries, can be rejected and accepted again after a rename', async () => {
    const { cloud, labels, model } = examples.find(({ id }) => id === 'dovetail').generate();
    const common = { state: 'accepted', evidence: {}, labels: [] };
    const proposals = [
      { ...common, kind: 'symmetry', description: 'sides is a mirror' },
      {
        ...common,
        kind: 'constraint',
        description: 'shank is tangent',
        change: { constraints: [model.constraints[0]] },
      },
    ];
    const result = { ...fitModel(cloud, labels, model), findings: { proposals } };
    const scan = editing({ cloud, labels, model, result });
    await scan.edit({ kind: 'rename', id: 'shank', name: 'stem' });
    const sizes = [];
    for (const [proposal, accept] of [
      [1, false],
      [0, false],
      [0, true],
      [1, true],
    ]) {
      const { primitives, constraints } = await scan.edit({ kind: 'review', proposal, accept });
      sizes.push([primitives.length, constraints.length]);
    }
    expect(sizes).toEqual([
      [16, 14],
      [32, 14],
      [16, 14],
      [16, 15],
    ]);
    expect(scan.title).toBe('Accept “stem is tangent”');
  });
});
