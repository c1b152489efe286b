import { expect, it } from 'vitest';
import { arcPatch, cylinderPatch, linePatch } from '../../../resources/examples/patches.ts';
import { moveDirection, movePoint } from '../../../shared/isometry.ts';
import { planeThrough } from '../../../shared/section.ts';
import { enclosedArea } from '../../../solver/topology/profile.ts';
import { drawProfiles } from '../../../solver/inspect/report/drawing.ts';
import { writeSvg } from '../../../solver/formats/svg.ts';
import { drawing, exactFit } from '../../support/exact-fit.ts';
import { fitOfPart } from '../../support/part-fits.ts';

it('cuts a plate across its holes unless told otherwise', () => {
  const plate = fitOfPart('hole-plate');
  const [outline, ...holes] = drawProfiles(plate, {}).profiles;
  expect(outline.segments).toHaveLength(8);
  expect(holes).toMatchObject(Array(12).fill({ type: 'circle', radius: expect.closeTo(4, 1) }));

  const cut = planeThrough(movePoint(plate.pose, [0, 0, 0]), moveDirection(plate.pose, [0, 1, 0]));
  const areas = drawProfiles(plate, { cut }).profiles.map(enclosedArea);
  expect(areas).toEqual([80, 80, 80, 72, 72].map((area) => expect.closeTo(area, 0)));
});

it('cuts a turned part through its axis', () => {
  const { profiles, contents } = drawProfiles(fitOfPart('pulley'), {});
  expect(profiles.map(({ closed, segments }) => [closed, segments.length])).toEqual([
    [true, 14],
    [true, 14],
  ]);
  expect(contents.description).toMatch(/^2 closed profiles, in the plane through/);
});

it('follows an ellipse with arcs, and names a plane that misses', () => {
  const rod = exactFit(
    drawing([cylinderPatch([0, 0, 0], [0, 0, 1], 5, [-9, 9])], { points: 5000 }),
  );
  const { profiles } = drawProfiles(rod, { cut: planeThrough([0, 0, 0], [0, 1, 1]) });
  expect(profiles.map(enclosedArea)).toEqual([expect.closeTo(25 * Math.PI * Math.SQRT2, 1)]);
  const cut = planeThrough([0, 0, 50], [0, 0, 1]);
  expect(() => drawProfiles(rod, { cut })).toThrow(/no face across the plane through \(0, 0, 50\)/);
});

it('draws an SVG in which a unit is a millimetre and y points up', () => {
  const dome = [linePatch([-10, 0], [10, 0]), arcPatch([0, 0], 10, [0, 180]), arcPatch([2, 4], 1)];
  const content = writeSvg(drawProfiles(exactFit(drawing(dome, { points: 80 })), {}));
  const [, width, height, box] = content.match(/width="(.*?)mm" height="(.*?)mm" viewBox="(.*?)"/);
  expect(box.split(' ').slice(2)).toEqual([width, height]);
  expect(Number(width) - Number(height)).toBeCloseTo(10, 2);
  expect(content).toContain('<circle cx="2" cy="-4" r="1"/>');
  expect(content).toContain('A10 10 0 0 0 0 -10 A10 10 0 0 0 -10 0');
});
