import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { examples } from '../../../../resources/examples/index.ts';
import { InputError } from '../../../../shared/errors.ts';
import { seededRandom } from '../../../../shared/random.ts';
import { distance } from '../../../../shared/vector.ts';
import { buildProfiles } from '../../../../solver/build/profile/profiles.ts';
import { fitModel } from '../../../../solver/fit/fit.ts';
import { parseDrawing, readDrawing } from '../../../../solver/formats/dxf/read.ts';
import { writeDxf } from '../../../../solver/formats/dxf/write.ts';
import { drawProfiles } from '../../../../solver/inspect/report/drawing.ts';
import { circleOf, segmentLength, segmentPoint } from '../../../../solver/topology/profile.ts';
import { scratch } from '../../../main/workbench.ts';
import { hasReferenceData, referencePath } from '../../../support/reference-data.ts';

const ezdxf = (...words) =>
  execFileSync('/usr/bin/python3', [join(import.meta.dirname, 'draw.py'), ...words], {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });

const lengthOf = (stroke) =>
  stroke.sweep ? circleOf(stroke).radius * Math.abs(stroke.sweep) : segmentLength(stroke);

function gapTo(stroke, point) {
  let [low, high] = [0, 1];
  const at = (share) => distance(segmentPoint(stroke, share), point);
  for (let round = 0; round < 8; round++) {
    // A spline may come near a point several times.
    const steps = stroke.spline && round === 0 ? 200 : 8;
    const width = (high - low) / steps;
    const shares = Array.from({ length: steps + 1 }, (_, step) => low + width * step);
    const best = shares.reduce((a, b) => (at(b) < at(a) ? b : a));
    [low, high] = [Math.max(0, best - width), Math.min(1, best + width)];
  }
  return at(low);
}

/** ezdxf draws an arc as cubic curves, which are off by up to 0.03% of its radius. */
async function expectAsEzdxf(paths) {
  const references = JSON.parse(ezdxf('read', ...paths));
  for (const [index, path] of paths.entries()) {
    const { strokes } = await readDrawing(path);
    const { points, length } = references[index];
    expect(strokes.reduce((sum, stroke) => sum + lengthOf(stroke), 0) / length, path).toBeCloseTo(
      1,
      3,
    );
    const on = (point) => (stroke) =>
      distance(stroke.start, point) < lengthOf(stroke) + 0.1 &&
      gapTo(stroke, point) < 1e-3 + 4e-4 * lengthOf(stroke);
    expect(
      points.filter((point) => !strokes.some(on(point))),
      path,
    ).toEqual([]);
  }
}

const drawing = (entities, blocks = '') =>
  Buffer.from(
    `0 SECTION 2 BLOCKS ${blocks} 0 ENDSEC 0 SECTION 2 ENTITIES ${entities} 0 ENDSEC 0 EOF`
      .split(/ +/)
      .join('\n'),
  );
const LINE = '0 LINE 10 0 20 0 11 4.5 21 0';

test('blocks, grids, bulges, inches and entities seen from below are where ezdxf puts them', async () => {
  const file = scratch();
  ezdxf('write', file());
  await expectAsEzdxf([file('features.dxf'), file('binary.dxf')]);
});

test.skipIf(!hasReferenceData)('real drawings are read as ezdxf reads them', async () => {
  const folder = referencePath('formats', 'dxf');
  await expectAsEzdxf(readdirSync(folder).map((name) => join(folder, name)));
  const { strokes } = await readDrawing(join(folder, 'spline.DXF'));
  expect(strokes.filter(({ spline }) => spline)).toHaveLength(6);
});

test.each(['squares', 'dovetail', 'spline'])('the DXF of %s reads back to its profiles', (id) => {
  const scan = examples.find((example) => example.id === id).generate();
  const fitted = { ...scan, result: fitModel(scan.cloud, scan.labels, scan.model) };
  const written = buildProfiles(fitted).profiles.flatMap(({ segments }) => segments);
  const { strokes } = parseDrawing(Buffer.from(writeDxf(drawProfiles(fitted, {}))));
  expect(strokes).toHaveLength(written.length);
  strokes.forEach((stroke, at) => {
    for (const share of [0, 0.5, 1]) {
      expect(distance(segmentPoint(stroke, share), segmentPoint(written[at], share))).toBeLessThan(
        1e-9,
      );
    }
  });
});

test('what is left out is named', () => {
  const others = `0 SPLINE 0 SPLINE 0 TEXT ${LINE} 6 CENTER2 ${LINE} 31 2 0 INSERT 2 b 41 2`;
  const { strokes, warnings } = parseDrawing(
    drawing(`${LINE} ${others}`, '0 BLOCK 2 B 0 CIRCLE 10 0 20 0 40 1 0 ENDBLK'),
  );
  expect(strokes).toHaveLength(1);
  expect(warnings[0]).toContain(
    '2 SPLINE, 1 TEXT, 1 LINE drawn as a centre line, 1 LINE outside the xy plane, 1 CIRCLE stretched into an ellipse',
  );
  expect(warnings[1]).toContain('states no unit');
});

test('other encodings, letter case and decimal commas change nothing', () => {
  const text = drawing(LINE).toString();
  for (const variant of [
    Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}\r\n\r\n`, 'utf16le'),
    Buffer.from(`\n999\ntitle\n${text.toLowerCase().replace('4.5', '4,5')}`),
  ]) {
    expect(parseDrawing(variant, { unit: 'in' }).strokes).toMatchObject([{ end: [4.5 * 25.4, 0] }]);
  }
});

test('a layer that is off hides only what a block draws on layer 0; a frozen one hides all', () => {
  const arcsWith = (flags) => {
    const layers = `0 SECTION 2 TABLES 0 TABLE 2 LAYER 0 LAYER 2 L ${flags} 0 ENDTAB 0 ENDSEC `;
    const block = '0 BLOCK 2 B 0 CIRCLE 8 0 10 0 20 0 40 1 0 CIRCLE 8 OWN 10 5 20 0 40 1 0 ENDBLK';
    const rest = drawing(`${LINE} 0 INSERT 8 L 2 B`, block);
    const bytes = Buffer.concat([Buffer.from(layers.replaceAll(' ', '\n')), rest]);
    return parseDrawing(bytes).strokes.filter(({ sweep, continues }) => sweep && !continues).length;
  };
  expect(['62 7', '62 -7', '70 1'].map(arcsWith)).toEqual([2, 1, 0]);
});

test("a given unit yields to the drawing's with a warning, unless it is forced", () => {
  const header = '0 SECTION 2 HEADER 9 $INSUNITS 70 6 0 ENDSEC '.replaceAll(' ', '\n');
  const bytes = Buffer.concat([Buffer.from(header), drawing(LINE)]);
  expect(parseDrawing(bytes, { unit: 'mm' })).toMatchObject({
    strokes: [{ end: [4500, 0] }],
    warnings: [expect.stringMatching(/metres, so mm was not used/)],
  });
  expect(parseDrawing(bytes, { forceUnit: 'mm' }).strokes).toMatchObject([{ end: [4.5, 0] }]);
});

test.each([
  [drawing('0 SPLINE'), 'only 1 SPLINE'],
  [drawing(LINE).subarray(0, 70), 'cut short'],
  [drawing('0 CIRCLE 10 0 20 x 40 1'), 'not a usable number'],
  [drawing('0 INSERT 2 A'), 'no block "A"'],
  [drawing('0 INSERT 2 A', '0 BLOCK 2 A 0 INSERT 2 A 0 ENDBLK'), 'holds itself'],
  [drawing('0 INSERT 2 A 70 30000 71 30000', '0 BLOCK 2 A 0 ENDBLK'), 'limit'],
  [Buffer.from('AC1027'), 'DWG'],
])('a bad drawing is refused with the cause (%#)', (bytes, cause) => {
  expect(() => parseDrawing(bytes)).toThrow(cause);
});

test('a damaged drawing gives an error or finite strokes', () => {
  const file = scratch();
  ezdxf('write', file());
  const random = seededRandom(1);
  for (const name of ['features.dxf', 'binary.dxf']) {
    const original = readFileSync(file(name));
    const first = original.indexOf('BLOCKS');
    for (let trial = 0; trial < 200; trial++) {
      const bytes = Buffer.from(original);
      for (let count = 0; count < 3; count++)
        bytes[first + random.below(3000)] = random.below(trial % 2 ? 256 : 64);
      try {
        const numbers = parseDrawing(bytes).strokes.flatMap(({ start, end, sweep }) => [
          ...start,
          ...end,
          sweep,
        ]);
        expect(numbers.every(Number.isFinite)).toBe(true);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    }
  }
});
