import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { movePositions, rotationAbout } from '../../../shared/isometry.ts';
import { parseModel } from '../../../shared/model-schema.ts';
import { facesOf } from '../../../shared/model.ts';
import { TURN, UP } from '../../../shared/vector.ts';
import { buildOverlay } from '../../../solver/build/overlay.ts';
import { applyEdit } from '../../../solver/edit/apply-edit.ts';
import { fitModel } from '../../../solver/fit/fit.ts';
import { writeDxf } from '../../../solver/formats/dxf/write.ts';
import { writeSvg } from '../../../solver/formats/svg.ts';
import { curveAt, stepsAlong } from '../../../solver/geometry/b-spline.ts';
import { Spline } from '../../../solver/geometry/curves/spline.ts';
import { fitNominal } from '../../../solver/inspect/nominal/fit-nominal.ts';
import { readNominal } from '../../../solver/inspect/nominal/read-nominal.ts';
import { drawProfiles } from '../../../solver/inspect/report/drawing.ts';
import { reconstructProfiles } from '../../../solver/reconstruct/reconstruct-profiles.ts';
import { exportStep } from '../../support/exports.ts';
import { cam, freeformSections, gear, scanTraces } from '../../support/freeform-sections.ts';
import { hasGmsh, readSteps } from '../../support/gmsh.ts';

const PYTHON = '/usr/bin/python3';
const hasEzdxf = spawnSync(PYTHON, ['-c', 'import ezdxf']).status === 0;

const pointsOf = (spline) => stepsAlong(spline, 8).map((t) => curveAt(spline, t)[0]);
const typesOf = (entries) => entries.map(({ type }) => type).sort();

function reconstruct(traces, options) {
  const scan = scanTraces(traces, { points: 2500, ...options });
  const found = reconstructProfiles(scan.cloud, { splines: true });
  const points = found.result.freeforms.flatMap(({ copies }) => copies.flatMap(pointsOf));
  return { ...scan, ...found, error: Math.max(...points.map(scan.errorAt)) / scan.noise };
}

describe('an involute gear', () => {
  const traces = gear({ teeth: 12 });
  let scan;
  beforeAll(() => {
    scan = reconstruct(traces, { points: 6000 });
  });

  /** The scan with one flank 0.05 mm too thick, turned about another place. */
  function faulty() {
    const [, flank] = scan.result.freeforms[0].copies;
    const positions = scan.cloud.positions.slice();
    const spline = new Spline(flank);
    const sense = Math.sign(spline.distance(...farSideOf(flank)));
    scan.labels.forEach((label, at) => {
      if (label !== flank.label) return;
      const { normal } = spline.project([positions[3 * at], positions[3 * at + 1]]);
      for (const axis of [0, 1]) positions[3 * at + axis] -= sense * 0.05 * normal[axis];
    });
    return { dimension: 2, positions: movePositions(rotationAbout([30, 5], UP, 0.7), positions) };
  }

  /** The middle of the tooth that a flank bounds, on the pitch circle. */
  function farSideOf(flank) {
    const [x, y] = pointsOf(flank).at(8);
    const angle = 0.3 + (TURN / 12) * Math.round((Math.atan2(y + 4, x - 7) - 0.3) / (TURN / 12));
    return [7 + 12 * Math.cos(angle), -4 + 12 * Math.sin(angle)];
  }

  it('is one flank under a mirror and a rotation, within half the noise', () => {
    const { status, freeforms, symmetries, primitives, warnings } = scan.result;
    expect([status, warnings]).toEqual(['converged', []]);
    expect(freeforms).toHaveLength(1);
    const [{ under, copies }] = freeforms;
    expect(under.map((name) => symmetries.find(({ id }) => id === name))).toMatchObject([
      { type: 'mirror' },
      { type: 'rotation', order: 12 },
    ]);
    expect(typesOf(primitives)).toEqual(['circle', 'circle', 'circle', 'line']);
    expect(copies).toHaveLength(24);
    for (const { rms, form } of copies) {
      expect(rms / scan.noise).toBeCloseTo(1, 0.3);
      expect(form).toBeGreaterThan(3 * rms);
    }
    expect(scan.error).toBeLessThan(0.5);
  });

  it('has its flank tangent to the radial line below it', () => {
    const { constraints, freeforms, primitives } = scan.result;
    const line = primitives.find(({ type }) => type === 'line');
    const named = constraints.filter(({ of }) => JSON.stringify(of).includes(freeforms[0].id));
    expect(named).toMatchObject([{ type: 'tangent', state: 'held' }]);
    const ends = [0, -2].map((at) => freeforms[0].controlPoints.slice(at, at + 2 || undefined));
    const offLine = ([x, y], { point, direction }) =>
      Math.abs((x - point[0]) * direction[1] - (y - point[1]) * direction[0]);
    const misses = line.copies.flatMap((copy) =>
      ends.map((end) => Math.max(...end.map((point) => offLine(point, copy)))),
    );
    expect(Math.min(...misses)).toBeLessThan(1e-9);
  });

  it.skipIf(!hasEzdxf)('is drawn with splines that ezdxf finds on the true flanks', () => {
    const script = join(import.meta.dirname, '../formats/audit-dxf.py');
    const input = writeDxf(drawProfiles(scan, {}));
    const { faults, entities } = JSON.parse(
      execFileSync(PYTHON, [script], { input, encoding: 'utf8' }),
    );
    const splines = entities.filter(({ type }) => type === 'SPLINE');
    expect([faults, splines.length]).toEqual([[], 24]);
    const errors = splines.flatMap(({ points }) => points.map(scan.errorAt));
    expect(Math.max(...errors)).toBeLessThan(scan.noise / 2);
  });

  it('is drawn in the window, copy by copy', () => {
    const drawn = buildOverlay(scan).copies.filter(({ primitive }) => primitive === 'spline1');
    expect(drawn).toHaveLength(24);
    for (const {
      polylines: [line],
    } of drawn)
      expect(scan.errorAt([line[30], line[31]])).toBeLessThan(scan.noise);
  });

  it('is a model for another scan in another pose, on which a thick flank stands out', () => {
    const model = parseModel(JSON.parse(JSON.stringify(scan.result)));
    const { status, freeforms } = fitModel(faulty(), scan.labels, model);
    const [worst, next] = freeforms[0].copies.toSorted((a, b) => b.rms - a.rms);
    expect([status, worst.label]).toEqual(['converged', freeforms[0].copies[1].label]);
    expect(worst.rms).toBeGreaterThan(4 * next.rms);
  });

  it.each(['result', 'drawing'])('as a %s, is a nominal that finds that flank', async (kind) => {
    const folder = mkdtempSync(join(tmpdir(), 'nfold-splines-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const path = join(folder, kind === 'result' ? 'gear.json' : 'gear.dxf');
    writeFileSync(
      path,
      kind === 'result' ? JSON.stringify(scan.result) : writeDxf(drawProfiles(scan, {})),
    );
    const { result } = fitNominal(faulty(), await readNominal({ path }), 'gear');
    const offsets = result.nominal.faces
      .filter(({ geometry }) => geometry.type === 'spline')
      .map(({ offset }) => offset)
      .sort((a, b) => Math.abs(b) - Math.abs(a));
    expect([result.freeforms.length, offsets.length]).toEqual([1, 24]);
    expect(offsets[0]).toBeCloseTo(0.05, 2);
    expect(Math.abs(offsets[1])).toBeLessThan(0.003);
  });

  it('keeps its flank through edits', async () => {
    const edited = (edit) => applyEdit({ ...scan, edit });
    const [{ copies }] = scan.result.freeforms;
    const { result: renamed } = await edited({ kind: 'rename', id: 'spline1', name: 'flank' });
    expect(renamed.freeforms).toMatchObject([{ id: 'flank' }]);
    expect(renamed.constraints).toHaveLength(scan.result.constraints.length);
    const { result: released } = await edited({ kind: 'detach', labels: [copies[3].label] });
    expect(released.freeforms.map((each) => each.copies.length)).toEqual([23, 1]);
    const { result: parted } = await edited({ kind: 'delete', symmetries: ['mirror1'] });
    expect(parted.freeforms.map((each) => each.copies.length)).toEqual([12, 12]);
    const { result: retyped } = await edited({
      kind: 'retype',
      labels: [copies[0].label],
      type: 'circle',
    });
    // As for a primitive, a change of type applies to all copies.
    expect(retyped.freeforms).toEqual([]);
    const arcs = retyped.primitives.find((each) =>
      each.copies.some(({ label }) => label === copies[0].label),
    );
    expect([arcs.type, arcs.copies.length]).toEqual(['circle', 24]);
    for (const { rms } of [renamed, released, parted]) expect(rms).toBeLessThan(1.05 * scan.noise);
  });
});

describe('a cam', () => {
  it.each([
    [80, 80, ['mirror1']],
    [70, 110, []],
  ])(
    'with a rise of %i° and a fall of %i° has one lobe, tangent to its base circle',
    (rise, fall, under) => {
      const scan = reconstruct(cam(rise, fall));
      const { freeforms, primitives } = scan.result;
      expect(freeforms).toMatchObject([{ under }]);
      expect(primitives.map(({ radius }) => radius.toFixed(2)).sort()).toEqual(['20.00', '6.00']);
      expect(scan.error).toBeLessThan(1);
      const drawing = drawProfiles(scan, {});
      const { segments } = drawing.profiles[0];
      expect([segments.length, drawing.warnings]).toEqual([2, []]);
      const { controlPoints } = segments.find(({ spline }) => spline).spline;
      const { center } = primitives.find(({ radius }) => radius > 10);
      for (const [[x, y], [nextX, nextY]] of [controlPoints, controlPoints.toReversed()])
        expect((x - center[0]) * (nextX - x) + (y - center[1]) * (nextY - y)).toBeCloseTo(0, 5);
      const curves = [...writeSvg(drawing).matchAll(/C\S+ \S+ \S+ \S+ (\S+) ([^\s"]+)/g)];
      expect(curves.length).toBeGreaterThan(8);
      for (const [, x, y] of curves) expect(scan.errorAt([+x, -y])).toBeLessThan(scan.noise);
    },
  );

  it('that is made of arcs stays so', () => {
    const { result } = reconstruct(freeformSections.arcs);
    expect([result.freeforms, typesOf(result.primitives)]).toEqual([
      [],
      ['circle', 'circle', 'circle'],
    ]);
  });

  it('has no spline unless one is asked for', () => {
    const { model } = reconstructProfiles(scanTraces(cam(80, 80), { points: 2500 }).cloud);
    expect(new Set(typesOf(facesOf(model)))).not.toContain('spline');
  });
});

describe('a closed curve with no primitive', () => {
  let scan;
  beforeAll(() => {
    scan = reconstruct(freeformSections.ellipse);
  });

  it('is found again from a model that gives no geometry', () => {
    const bare = ({ id, type, under, copies }) => ({ id, type, under, copies });
    const { symmetries, freeforms, constraints } = scan.model;
    const model = parseModel({
      symmetries: symmetries.map(bare),
      freeforms: freeforms.map(bare),
      constraints,
    });
    const result = fitModel(scan.cloud, scan.labels, model);
    expect(freeforms[0].copies).toHaveLength(4);
    expect(Math.max(...pointsOf(result.freeforms[0]).map(scan.errorAt))).toBeLessThan(
      0.6 * scan.noise,
    );
    const wrong = { ...model, constraints: [{ type: 'radius', of: ['spline1'], value: 3 }] };
    expect(() => fitModel(scan.cloud, scan.labels, wrong)).toThrow('can only be tangent');
    const short = { ...freeforms[0], knots: freeforms[0].knots.slice(1) };
    expect(() => parseModel({ freeforms: [short] })).toThrow(
      /"spline1"\)\.knots: .* need \d+ knots/,
    );
  });

  it.skipIf(!hasGmsh)(
    'is extruded, and turned about its mirror, with the true volumes',
    async () => {
      const turned = {
        type: 'revolution',
        point: [7, -4],
        direction: [Math.cos(0.3), Math.sin(0.3)],
      };
      const prism = await exportStep(scan, { depth: 5 });
      const spheroid = await exportStep({ ...scan, result: { ...scan.result, sweep: turned } });
      const read = readSteps({ prism: prism.content, spheroid: spheroid.content });
      const truths = { prism: Math.PI * 30 * 18 * 5, spheroid: (4 / 3) * Math.PI * 30 * 18 * 18 };
      for (const [name, { contents, content }] of Object.entries({ prism, spheroid })) {
        expect(content).toContain('B_SPLINE_CURVE_WITH_KNOTS');
        expect(contents.volume / truths[name]).toBeCloseTo(1, 4);
        expect(read[name].volumes[0] / truths[name]).toBeCloseTo(1, 2);
      }
    },
  );
});
