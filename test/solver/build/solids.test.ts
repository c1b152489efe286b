import { describe, expect, it } from 'vitest';
import { distance, dot, mean, subtract, vectorAt, vectorsOf } from '../../../shared/vector.ts';
import { viewSolid } from '../../../solver/build/sew/shape.ts';
import { pick } from '../../../solver/math/sampling.ts';
import { operations } from '../../../solver/operations/index.ts';
import { enclosedVolume, isClosed, weld } from '../../../solver/scan/mesh/measure.ts';
import { exportStep, exportStl } from '../../support/exports.ts';
import { hasGmsh, readSteps } from '../../support/gmsh.ts';
import { randomPart } from '../../support/random-parts/index.ts';
import { expectSolids, fitLabelled, scanOfDesign } from '../../support/sewn.ts';

async function reconstructed({ cloud }) {
  const { labels, result } = await operations.reconstruct({ cloud }, {});
  return { cloud, labels, result };
}

async function written(fitted, options) {
  const exported = await exportStep(fitted, options);
  const { step } = readSteps({ step: exported.content }, { cut: true });
  return {
    ...exported,
    found: step,
    kinds: (exported.contents.gaps ?? []).map(({ kind }) => kind),
  };
}

async function stlMesh(fitted) {
  const bytes = Buffer.concat([...(await exportStl(fitted)).content]);
  const count = bytes.readUInt32LE(80);
  const vertices = Float64Array.from({ length: 9 * count }, (_, at) =>
    bytes.readFloatLE(96 + 50 * Math.floor(at / 9) + 4 * (at % 9)),
  );
  return weld({ vertices, triangles: Uint32Array.from({ length: 3 * count }, (_, at) => at) });
}

function keeping(scan, keep) {
  const kept = [...scan.labels.keys()].filter(keep);
  const cloud = { dimension: 3, positions: pick(scan.cloud.positions, kept) };
  return { ...scan, cloud, labels: Int32Array.from(kept, (point) => scan.labels[point]) };
}

const turned = ({ draw }, [first, ...rest]) =>
  rest
    .reduce((pen, point) => pen.lineTo(point), draw(first))
    .close()
    .sketchOnPlane('XZ')
    .revolve();

/** A design, and how many solids it is. */
const designs = {
  'crossing holes and a drill’s cone': [
    (kit) =>
      kit
        .makeBox([0, 0, 0], [80, 40, 30])
        .cut(kit.makeCylinder(9, 50, [20, 20, -5]))
        .cut(kit.makeCylinder(5, 50, [20, -5, 15], [0, 1, 0]))
        .cut(
          turned(kit, [
            [0, 8],
            [8, 13],
            [8, 31],
            [0, 31],
          ]).translate(58, 20, 0),
        ),
    1,
  ],
  'an inner void': [
    (kit) => kit.makeBox([0, 0, 0], [80, 50, 40]).cut(kit.makeCylinder(12, 20, [40, 25, 10])),
    1,
  ],
  'a ball and a ring, apart': [
    (kit) =>
      kit.makeCompound([
        kit.makeSphere(14),
        kit.drawCircle(7).translate(33, 0).sketchOnPlane('XZ').revolve(),
      ]),
    2,
  ],
  'a cone with holes round its apex': [
    (kit) =>
      turned(kit, [
        [0, 0],
        [40, 0],
        [40, 10],
        [0, 35],
      ])
        .cut(kit.makeCylinder(6, 50, [22, 0, -5]))
        .cut(kit.makeCylinder(6, 50, [-22, 0, -5])),
    1,
  ],
  'a thin wall, and one plane with two faces': [
    (kit) => kit.makeBox([0, 0, 0], [80, 30, 20]).cut(kit.makeBox([1.5, -1, 1.5], [78.5, 31, 21])),
    1,
  ],
};

describe.skipIf(!hasGmsh)('a scan as a solid', { timeout: 120_000 }, () => {
  it.each(Object.keys(designs))('closes %s', async (name) => {
    const [design, count] = designs[name];
    const scan = await scanOfDesign(design);
    const { found, contents, warnings, kinds } = await written(fitLabelled(scan));
    expectSolids(found, scan.volume, count);
    expect(contents).toMatchObject({ solids: count, faces: scan.types.length });
    expect([warnings, kinds]).toEqual([[], []]);
    expect(contents.scanDistance.rms).toBeCloseTo(0.02, 2);
  });

  it('gives tangent fillets and their corners lines and circles, and the same solid to STL and the window', async () => {
    const scan = await scanOfDesign('block', { points: 80_000 });
    const fitted = await reconstructed(scan);
    const { found, contents, kinds, content } = await written(fitted);
    expectSolids(found, scan.volume);
    expect(contents.faces).toBe(scan.types.length);
    expect(kinds).not.toContain('facets');
    // The kernel writes a straight seam as a spline of the first degree.
    expect(found.curves.BSpline ?? 0).toBeLessThanOrEqual(content.match(/SEAM_CURVE/g).length);
    const mesh = await stlMesh(fitted);
    expect(isClosed(mesh)).toBe(true);
    expect(enclosedVolume(mesh) / contents.volume).toBeCloseTo(1, 3);
    const view = await viewSolid(fitted, false);
    expect(view.contents).toEqual(contents);
    expect(new Set(view.faceLabels).size).toBe(contents.faces);
  });

  it('gives symmetric copies the same faces', async () => {
    const scan = await scanOfDesign('ratchet', { points: 120_000 });
    const { found } = await written(await reconstructed(scan));
    expectSolids(found, scan.volume);
    const alike = Map.groupBy(found.faces, ({ area, edges }) => `${area.toFixed(4)} ${edges}`);
    expect([...alike.values()].filter(({ length }) => length === 24)).toHaveLength(2);
  });

  it('finds a face that the labels lack', async () => {
    const scan = await scanOfDesign(({ makeBox }) =>
      makeBox([0, 0, 0], [80, 40, 30]).chamfer(2, (edge) =>
        edge.inPlane('XY', 30).inPlane('YZ', 0),
      ),
    );
    const sizes = scan.types.map((_, label) => scan.labels.filter((each) => each === label).length);
    const chamfer = sizes.indexOf(Math.min(...sizes));
    const labels = scan.labels.map((label) => (label === chamfer ? -1 : label));
    const { found, kinds } = await written(fitLabelled({ ...scan, labels }));
    expectSolids(found, scan.volume, 1, 2e-4);
    expect([found.types, kinds]).toEqual([{ Plane: 7 }, []]);
  });

  it('closes with patches, or else facets, only where no primitive fits, and says where', async () => {
    const scan = await scanOfDesign(({ makeBox }) => makeBox([0, 0, 0], [80, 60, 30]));
    const points = vectorsOf(scan.cloud.positions);
    const centre = mean(points);
    const sizes = scan.types.map((_, label) => scan.labels.filter((each) => each === label).length);
    const top = sizes.indexOf(Math.max(...sizes));
    const middle = mean(points.filter((_, point) => scan.labels[point] === top));
    let added = 0;
    points.forEach((point, index) => {
      const away = distance(point, middle) / 26;
      if (scan.labels[index] !== top || away > 1) return;
      const height = 3 * (1 - away * away) ** 2 * (1 + 0.3 * Math.sin(point[0] / 3));
      scan.cloud.positions.set(
        point.map((x, axis) => x + (height * (middle[axis] - centre[axis])) / 15),
        3 * index,
      );
      scan.labels[index] = -1;
      added += (height * 80 * 60) / sizes[top];
    });
    const fitted = fitLabelled(scan);
    const patched = await written(fitted);
    expect(patched.found.volumes).toHaveLength(1);
    expect(Math.abs(patched.found.volumes[0] / (scan.volume + added) - 1)).toBeLessThan(2e-3);
    expect(patched.found.types).toEqual({ Plane: 6, 'BSpline surface': 1 });
    expect(patched.contents.gaps[0]).toMatchObject({ kind: 'patch', labels: [top] });
    expect(patched.warnings).toEqual([]);

    const result = { ...fitted.result, findings: { freeform: false } };
    const { found, contents, warnings } = await written({ ...fitted, result });
    expectSolids(found, scan.volume + added);
    expect(contents.gaps).toMatchObject([{ kind: 'facets', labels: [top] }]);
    expect(distance(contents.gaps[0].point, middle)).toBeLessThan(6);
    expect(warnings).toEqual([expect.stringContaining('Facets stand in for 1 place')]);
  });

  it('sews a scan of one side into an open shell, and does not close it', async () => {
    const whole = await scanOfDesign(designs['crossing holes and a drill’s cone'][0]);
    const points = vectorsOf(whole.cloud.positions);
    const centre = mean(points);
    const scan = keeping(
      whole,
      (point) => dot(subtract(vectorAt(whole.cloud.positions, point), centre), [1, 0, 0]) > 0,
    );
    const fitted = fitLabelled(scan);
    const { found, contents, warnings, kinds, content } = await written(fitted);
    expect([found.volumes, contents.solids]).toEqual([[], 0]);
    expect(new Set(kinds)).toEqual(new Set(['open']));
    expect(warnings).toEqual([expect.stringContaining('open shell')]);
    expect(content.match(/OPEN_SHELL/g).length).toBeLessThan(contents.faces / 2);
    expect(contents.scanDistance.p99).toBeLessThan(1);

    const loose = await written(fitted, { faces: true });
    expect(loose.contents.gaps).toBeUndefined();
    expect(loose.found.faces.length).toBeGreaterThanOrEqual(fitted.result.primitives.length);
  });

  it.each([101, 102, 103])('rebuilds random part %i', async (seed) => {
    const part = await randomPart(seed);
    const { found, kinds } = await written(await reconstructed(part.scan({ points: 150_000 })));
    expectSolids(found, part.volume);
    expect(kinds).not.toContain('open');
  });
});
