/** Parts made on a lathe. */
import { compose, rotationAbout, translationBy } from '../../../shared/isometry.ts';
import { DEGREE } from '../../../shared/vector.ts';
import { arcPatch, linePatch } from '../../../resources/examples/patches.ts';
import { integralAlong, polygon, polyline, type Corner } from './outline.ts';
import type { PartDesign } from './sample.ts';
import { cap, drill, revolve, trim, wall } from './solid.ts';
import { mirror, pyramidal } from './symmetries.ts';

export function flange(): PartDesign {
  // prettier-ignore
  const body = revolve(polygon([[10, 0], [40, 0], [40, 8], [18, 8, 3], [18, 22], [16, 24], [10, 24]]));
  // prettier-ignore
  const countersunk = polyline([[5.5, 8], [3, 5.5], [3, 0]]);
  const boltCircle = [0, 1, 2, 3, 4, 5].map((index) =>
    compose(translationBy([30, 0, 0]), rotationAbout([0, 0, 0], [0, 0, 1], 60 * index * DEGREE)),
  );
  return { ...drill(body, countersunk, boltCircle), symmetries: pyramidal(6) };
}

export function pulley(): PartDesign {
  const groove = (z: number): Corner[] => [
    [40, z - 5],
    [28, z, 2],
    [40, z + 5],
  ];
  // prettier-ignore
  const outline = polygon([
    [8, 0], [40, 0], ...groove(8), ...groove(21), [40, 29], [16, 29], [16, 39], [8, 39],
  ]);
  return {
    ...revolve(outline),
    symmetries: [{ type: 'revolution', point: [0, 0, 0], direction: [0, 0, 1] }],
  };
}

export function shaft(): PartDesign {
  const [radius, flat, flatLength] = [10, 7, 18];
  const [neck, ball, ballHeight] = [6, 11, 69];
  const latitude = Math.acos(neck / ball);
  const neckEnd = ballHeight - ball * Math.sin(latitude);
  // prettier-ignore
  const body = revolve([
    ...polyline([[0, 0], [radius, 0], [radius, 28], [15, 28], [15, 42], [neck, 51], [neck, neckEnd]]),
    arcPatch([0, ballHeight], ball, [-latitude / DEGREE, 90]),
  ]);
  const half = Math.acos(flat / radius) / DEGREE;
  const arc = arcPatch([0, 0], radius, [-half, half]);
  const removed = [arc, linePatch(arc.at(1, 0), arc.at(0, 0))];
  return {
    faces: [
      ...body.faces.map((face) => trim(face, ([x, , z]) => x < flat || z > flatLength)),
      wall(linePatch(arc.at(0, 0), arc.at(1, 0)), flatLength),
      cap(removed, flatLength, -1),
    ],
    volume: body.volume - flatLength * integralAlong(removed, (x) => x),
    symmetries: [mirror([0, 1, 0])],
  };
}
