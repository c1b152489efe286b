/** Solids with known symmetries, built by the kernel and passed through a STEP file. */
import { rotationAbout, translationBy, compose } from '../../shared/isometry.ts';
import { seededRandom } from '../../shared/random.ts';
import { DEGREE, scale } from '../../shared/vector.ts';
import { readStepBytes } from '../../solver/formats/step/read.ts';
import { loadKernel } from '../../solver/formats/step/kernel.ts';
import { randomDirection } from './pose.ts';

export const { replicad, openCascade } = await loadKernel();
const { draw, drawCircle, drawEllipse, makeBox, makeCylinder, makeSphere } = replicad;

const polar = (radius, degrees) => [
  radius * Math.cos(degrees * DEGREE),
  radius * Math.sin(degrees * DEGREE),
];
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
export const polygon = ([first, ...rest]) =>
  rest.reduce((pen, point) => pen.lineTo(point), draw(first)).close();
export const prism = (outline, from, to) => outline.sketchOnPlane('XY', from).extrude(to - from);
const drilled = (shape, places, radius) =>
  shape.cut(replicad.makeCompound(places.map(([x, y]) => makeCylinder(radius, 200, [x, y, -100]))));

export const stepOf = async (shape) => Buffer.from(await shape.blobSTEP().arrayBuffer());

/** The shape as a file gives it, in a random pose. */
export async function posed(shape, seed, options = {}) {
  const random = seededRandom(seed);
  const [axis, angle] = [randomDirection(random), random.between(0, 360)];
  const offset = scale(randomDirection(random), random.between(0, 500));
  const brep = await readStepBytes(
    await stepOf(shape.rotate(angle, [0, 0, 0], axis).translate(offset)),
    options,
  );
  return {
    brep,
    pose: compose(rotationAbout([0, 0, 0], axis, angle * DEGREE), translationBy(offset)),
  };
}

/** Holes at ±30, ±15; the first is moved by `shift` along both x and y. */
export const plate = (shift = 0) =>
  drilled(
    makeBox([-50, -30, -4], [50, 30, 4]),
    [
      [30 + shift, 15 + shift],
      [-30, 15],
      [-30, -15],
      [30, -15],
    ],
    4,
  );

/** Built as one face and extruded, since cutting so many holes takes minutes. */
export function holeGrid(columns, rows, pitch = 5) {
  const corners = [
    [0, 0],
    [columns + 1, 0],
    [columns + 1, rows + 1],
    [0, rows + 1],
  ];
  const outline = replicad.makePolygon(corners.map(([x, y]) => [x * pitch, y * pitch, 0]));
  const builder = new openCascade.BRepBuilderAPI_MakeFace(outline.wrapped);
  for (let hole = 0; hole < columns * rows; hole++) {
    const center = [(1 + (hole % columns)) * pitch, (1 + Math.floor(hole / columns)) * pitch, 0];
    builder.Add(replicad.assembleWire([replicad.makeCircle(1.5, center, [0, 0, -1])]).wrapped);
  }
  return replicad.basicFaceExtrusion(
    new replicad.Face(builder.Face()),
    new replicad.Vector([0, 0, 4]),
  );
}

export function spline(teeth) {
  const pitch = 360 / teeth;
  let pen = draw(polar(20, -0.3 * pitch));
  for (let tooth = 0; tooth < teeth; tooth++) {
    const at = (radius, share) => polar(radius, (tooth + share) * pitch);
    pen = pen
      .lineTo(at(23, -0.15))
      .threePointsArcTo(at(23, 0.15), at(23, 0))
      .lineTo(at(20, 0.3))
      .threePointsArcTo(at(20, 0.7), at(20, 0.5));
  }
  return drilled(prism(pen.close(), -5, 5), [[0, 0]], 8);
}

/** Gao's object 3: an octagonal block with three cubical bosses, one with a pocket. `noise` is in mm. */
export function threeBosses(noise = 0, seed = 1) {
  const random = seededRandom(seed);
  const jitter = (value) => value + random.between(-noise, noise);
  const shaken = (corners, from, to, middle) =>
    prism(polygon(corners.map((corner) => corner.map(jitter))), from, jitter(to)).rotate(
      jitter(0) / 10 / DEGREE,
      middle,
      randomDirection(random),
    );
  const boss = ([x, y], turn) =>
    shaken(
      [
        [-5, -5],
        [5, -5],
        [5, 5],
        [-5, 5],
      ],
      10,
      25,
      [0, 0, 20],
    )
      .rotate(turn)
      .translate(x, y, 0);
  return prism(polygon(times(8, (corner) => polar(50, 45 * corner).map(jitter))), 0, 15)
    .fuse(boss([-25, 3], 0))
    .fuse(boss([8, 21], 20))
    .fuse(boss([19, -17], 0))
    .cut(makeCylinder(2.5, 20, [-25, 3, 19]));
}

const blade = () =>
  draw([-4, 0])
    .smoothSplineTo([0, 1.5], { startTangent: [1, 1], endTangent: [1, 0] })
    .smoothSplineTo([5, 0])
    .close();

/** Each with its global symmetries: mirrors, revolutions, and axes by their order. */
export const solids = {
  cube: [() => makeBox([0, 0, 0], [20, 20, 20]), { mirror: 9, 4: 3, 3: 4, 2: 6 }],
  'bolt-circle flange': [
    () =>
      drilled(
        drilled(
          makeCylinder(40, 8).fuse(makeCylinder(18, 20)),
          times(6, (hole) => polar(30, 60 * hole)),
          3,
        ),
        [[0, 0]],
        10,
      ),
    { mirror: 6, 6: 1 },
  ],
  '24-tooth spline': [() => spline(24), { mirror: 25, 24: 1, 2: 24 }],
  'chiral ratchet': [
    () =>
      prism(
        polygon(times(9, (tooth) => [polar(20, 40 * tooth), polar(25, 40 * tooth + 3)]).flat()),
        0,
        6,
      ).fuse(makeCylinder(8, 12)),
    { 9: 1 },
  ],
  'body of revolution': [
    () =>
      draw([0, 0])
        .hLine(12)
        .vLine(5)
        .line(-4, 6)
        .sagittaArc(0, 8, 2)
        .smoothSplineTo([0, 30], { startTangent: [0, 1], endTangent: [-1, 0] })
        .close()
        .sketchOnPlane('XZ')
        .revolve(),
    { revolution: 1 },
  ],
  'block with faces split off-centre': [
    () => {
      const fused = new openCascade.BRepAlgoAPI_Fuse(
        makeBox([0, 0, 0], [11, 20, 10]).wrapped,
        makeBox([11, 0, 0], [30, 20, 10]).wrapped,
      );
      return replicad.cast(fused.Shape());
    },
    { mirror: 3, 2: 3 },
  ],
  'asymmetric block': [
    () =>
      makeBox([0, 0, 0], [30, 20, 10])
        .cut(makeBox([0, 0, 6], [7, 5, 10]))
        .cut(makeCylinder(2, 10, [21, 13, 0])),
    {},
  ],
  tube: [() => drilled(makeCylinder(10, 30), [[0, 0]], 6), { revolution: 1, mirror: 1 }],
  'cross-drilled pin': [
    () => makeCylinder(6, 40, [0, 0, -20]).cut(makeCylinder(2, 20, [-10, 0, 0], [1, 0, 0])),
    { mirror: 3, 2: 3 },
  ],
  'rod cut at a slant': [
    () =>
      makeCylinder(6, 40).cut(
        makeBox([-20, -20, 0], [20, 20, 40]).rotate(25, [0, 0, 0], [1, 0, 0]).translateZ(30),
      ),
    { mirror: 1 },
  ],
  'elliptic prism': [() => prism(drawEllipse(12, 7), 0, 5), { mirror: 3, 2: 3 }],
  ring: [
    () => drawCircle(3).translate(12, 0).sketchOnPlane('XZ').revolve(),
    { revolution: 1, mirror: 1 },
  ],
  ball: [() => makeSphere(7), { revolution: 1, mirror: 1 }],
  'rounded block': [() => makeBox([0, 0, 0], [20, 20, 12]).fillet(2), { mirror: 5, 4: 1, 2: 4 }],
  'hexagon nut': [
    () =>
      drilled(
        prism(polygon(times(6, (corner) => polar(9.5, 60 * corner))), -4, 4).intersect(
          polygon([
            [0, -4],
            [7.5, -4],
            [10, -2],
            [10, 2],
            [7.5, 4],
            [0, 4],
          ])
            .sketchOnPlane('XZ')
            .revolve(),
        ),
        [[0, 0]],
        5,
      ),
    { mirror: 7, 6: 1, 2: 6 },
  ],
  'fan with twisted blades': [
    () => {
      const twisted = blade().sketchOnPlane('YZ', 5).extrude(20, { twistAngle: 30 });
      return makeCylinder(9, 12, [0, 0, -6]).fuse(
        replicad.makeCompound(
          times(3, (index) =>
            twisted
              .clone()
              .translateX(2.5)
              .rotate(120 * index),
          ),
        ),
      );
    },
    { 3: 1 },
  ],
};

/** The global symmetries, in the form of the table above. */
export function tally(symmetries) {
  const counts = {};
  for (const { type, order, global } of symmetries)
    if (global) counts[order ?? type] = (counts[order ?? type] ?? 0) + 1;
  return counts;
}
