/** Parts that start as an extruded outline. */
import { compose, rotationAbout, translationBy } from '../../../shared/isometry.ts';
import { DEGREE, scale, type Vector } from '../../../shared/vector.ts';
import { arcPatch, heading, linePatch } from '../../../resources/examples/patches.ts';
import { insideOf, integral, polygon, polyline, type Corner, type Outline } from './outline.ts';
import type { PartDesign, PartOptions } from './sample.ts';
import { drill, extrude, trim, turnedFace } from './solid.ts';
import { mirror, prismatic, rotation } from './symmetries.ts';

const ORIGIN = [0, 0, 0];

function polar(radius: number, degrees: number): Vector {
  return scale(heading(degrees), radius);
}

function around<Item>(order: number, make: (degrees: number) => Item[]): Item[] {
  return Array.from({ length: order }, (_, index) => make((360 * index) / order)).flat();
}

function bore(radius: number, depth: number): Outline {
  return [linePatch([radius, depth], [radius, 0])];
}

export function holePlate({ holeShift = 0 }: PartOptions): PartDesign {
  // prettier-ignore
  const plate = extrude(polygon([[-40, -26, 6], [40, -26, 6], [40, 26, 6], [-40, 26, 6]]), 8);
  const centers = [-27, -9, 9, 27].flatMap((x) => [-15, 0, 15].map((y) => [x, y, 0]));
  centers[centers.length - 1][0] += holeShift;
  return {
    ...drill(plate, bore(4, 8), centers.map(translationBy)),
    symmetries: holeShift ? [mirror([0, 0, 1], 4)] : prismatic(2, 8),
  };
}

export function splinedHub(): PartDesign {
  const outline = around(12, (at) => [
    linePatch(polar(33, at - 9), polar(40, at - 4.5)),
    arcPatch([0, 0], 40, [at - 4.5, at + 4.5]),
    linePatch(polar(40, at + 4.5), polar(33, at + 9)),
    arcPatch([0, 0], 33, [at + 9, at + 21]),
  ]);
  return { ...drill(extrude(outline, 20), bore(15, 20)), symmetries: prismatic(12, 20) };
}

/** The counterbore takes away the mirror between the two flat sides. */
export function ratchet(): PartDesign {
  const outline = around(9, (at) => [
    linePatch(polar(31, at), polar(40, at + 36)),
    linePatch(polar(40, at + 36), polar(31, at + 40)),
  ]);
  // prettier-ignore
  const counterbore = polyline([[16, 14], [16, 9], [9, 9], [9, 0]]);
  return { ...drill(extrude(outline, 14), counterbore), symmetries: [rotation(9)] };
}

export function bracket(): PartDesign {
  // prettier-ignore
  const angle = extrude(polygon([[0, 0, 12], [70, 0], [70, 7], [7, 7, 5], [7, 48], [0, 48]]), 40);
  const alongY = rotationAbout(ORIGIN, [1, 0, 0], -90 * DEGREE);
  const alongX = rotationAbout(ORIGIN, [0, 1, 0], 90 * DEGREE);
  const inFoot = [10, 30].map((z) => compose(alongY, translationBy([54, 0, z])));
  const inBack = [compose(alongX, translationBy([0, 32, 20]))];
  return {
    ...drill(drill(angle, bore(4, 7), inFoot), bore(7, 7), inBack),
    symmetries: [mirror([0, 0, 1], 20)],
  };
}

export function nut(): PartDesign {
  const [corner, land, height, slope] = [40, 32, 30, Math.tan(30 * DEGREE)];
  const apothem = corner * Math.cos(30 * DEGREE);
  const hexagon = around(6, (at) => [linePatch(polar(corner, at), polar(corner, at + 60))]);
  const prism = extrude(hexagon, height);
  const inside = insideOf(hexagon);
  const drop = (corner - land) * slope;
  const chamfers = [
    linePatch([land, 0], [corner, drop]),
    linePatch([corner, height - drop], [land, height]),
  ].map((edge) => trim(turnedFace(edge), ([x, y]) => inside(x, y)));
  const uncut = ([x, y, z]: Vector): boolean =>
    (Math.hypot(x, y) - land) * slope < Math.min(z, height - z);
  // The chamfer's depth, integrated outwards to the flat and then over a twelfth of the turn.
  const cutTo = (radius: number): number =>
    slope * (radius ** 3 / 3 - (land * radius ** 2) / 2 + land ** 3 / 6);
  const cut = 2 * Math.PI * integral((u) => cutTo(apothem / Math.cos(30 * u * DEGREE)));
  const body = {
    faces: [...prism.faces.map((face) => trim(face, uncut)), ...chamfers],
    volume: prism.volume - 2 * cut,
  };
  // prettier-ignore
  const hole = polyline([[22, height], [19, height - 3], [19, 3], [22, 0]]);
  return { ...drill(body, hole), symmetries: prismatic(6, height) };
}

export function block(): PartDesign {
  // prettier-ignore
  const body = extrude(polygon([[-38, -24], [40, -24], [33, 8, 9], [-6, 27], [-38, 13]]), 22);
  // prettier-ignore
  const counterbore = polyline([[9, 22], [9, 15], [5, 15], [5, 0]]);
  // prettier-ignore
  const pocket = polyline([[7, 22], [7, 12], [0, 8]]);
  const drilled = drill(body, counterbore, [translationBy([-20, -6, 0])]);
  return { ...drill(drilled, pocket, [translationBy([14, -3, 0])]), symmetries: [] };
}

export function dovetail(): PartDesign {
  // prettier-ignore
  const side: Corner[] = [
    [9, -30, 4], [17, -17, 3], [9, -10, 3], [23, 2, 3], [14, 10, 3], [29, 22, 3], [19, 30, 3], [19, 40],
  ];
  const other = side.map(([x, y, radius]): Corner => [-x, y, radius]).reverse();
  return {
    ...extrude(polygon([...side, ...other]), 40),
    symmetries: [mirror([1, 0, 0]), mirror([0, 0, 1], 20), rotation(2, [0, 1, 0], 20)],
  };
}
