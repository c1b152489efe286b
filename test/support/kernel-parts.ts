/** Parts about 80 mm across, modelled with the geometry kernel, and scans of any STEP model. */
import { movePoint } from '../../shared/isometry.ts';
import { seededRandom } from '../../shared/random.ts';
import { addScaled, cross, norm, subtract, vectorAt } from '../../shared/vector.ts';
import { loadKernel } from '../../solver/formats/step/kernel.ts';
import { readStepBytes } from '../../solver/formats/step/read.ts';
import { mergeFaces } from '../../solver/topology/maximal-faces.ts';
import { randomPose } from './pose.ts';

const WIDTH = 80;

function designs({ draw, drawCircle, drawPolysides, drawRoundedRectangle, makeBox, makeCylinder }) {
  const outline = ([first, ...rest]) =>
    rest
      .reduce((pen, [x, y, round]) => {
        pen.lineTo([x, y]);
        return round ? pen.customCorner(round) : pen;
      }, draw(first))
      .close();
  const turn = (drawing) => drawing.sketchOnPlane('XZ').revolve();
  const turned = (...corners) => turn(outline(corners));
  const raise = (drawing, height, from = 0) => drawing.sketchOnPlane('XY', from).extrude(height);
  const polar = (radius, turns) => [
    radius * Math.cos(2 * Math.PI * turns),
    radius * Math.sin(2 * Math.PI * turns),
  ];
  const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
  const drill = (solid, tool, places) =>
    places.reduce((left, [x, y]) => left.cut(tool.clone().translate(x, y, 0)), solid);
  const circle = (count, radius, phase = 0) =>
    times(count, (index) => polar(radius, (index + phase) / count));
  const sunk = (radius, top) =>
    turned([0, -1], [radius, -1], [radius, top - 2], [radius + 3, top + 1], [0, top + 1]);
  const bored = (radius, top) =>
    turned(
      [0, -1],
      [radius, -1],
      [radius, top - 4],
      [radius + 2, top - 4],
      [radius + 2, top + 1],
      [0, top + 1],
    );
  const slot = (radius, reach) =>
    draw([radius, -reach])
      .vLineTo(reach)
      .tangentArcTo([-radius, reach])
      .vLineTo(-reach)
      .tangentArcTo([radius, -reach])
      .close();
  const toothed = (count, corners) =>
    outline(
      times(count, (tooth) =>
        corners.map(([radius, phase]) => polar(radius, (tooth + phase) / count)),
      ).flat(),
    );
  const splined = (count, root, tip) => {
    const at = (radius, phase) => polar(radius, phase / count);
    const pen = draw(at(root, 0));
    for (let tooth = 0; tooth < count; tooth++) {
      pen
        .lineTo(at(tip, tooth + 0.17))
        .threePointsArcTo(at(tip, tooth + 0.47), at(tip, tooth + 0.32))
        .lineTo(at(root, tooth + 0.64))
        .threePointsArcTo(at(root, (tooth + 1) % count), at(root, tooth + 0.82));
    }
    return pen.close();
  };
  return {
    flange() {
      const body = turned(
        [10, 0],
        [39, 0],
        [40, 1],
        [40, 9],
        [39, 10],
        [18, 10, 3],
        [18, 26, 2],
        [11, 26],
        [10, 25],
      );
      return drill(drill(body, sunk(2.5, 10), circle(4, 31)), bored(2.5, 10), circle(4, 31, 0.5));
    },
    plate() {
      const grid = times(20, (index) => [14 * (index % 5) - 28, 12 * Math.floor(index / 5) - 18]);
      const plate = raise(drawRoundedRectangle(80, 56, 5), 5).chamfer(0.8, (edge) =>
        edge.inPlane('XY', 5),
      );
      return drill(plate, makeCylinder(2.5, 9, [0, 0, -1]), grid);
    },
    hub: () =>
      turned([12, 0], [40, 0], [40, 6], [12, 6])
        .fuse(raise(splined(28, 22, 24.5), 24, 6))
        .cut(makeCylinder(12, 40, [0, 0, -1])),
    sleeve: () =>
      turned([0, 0], [38, 0], [40, 2], [40, 18], [38, 20], [0, 20]).cut(
        raise(splined(36, 24, 26), 22, -1),
      ),
    ratchet: () =>
      raise(
        toothed(24, [
          [35, 0],
          [40, 0.02],
        ]),
        8,
      )
        .fuse(makeCylinder(14, 16))
        .cut(makeCylinder(8, 20, [0, 0, -1]))
        .cut(makeBox([0, -2.5, -1], [10.5, 2.5, 20])),
    pulley: () =>
      turn(
        draw([8, 0])
          .lineTo([40, 0])
          .lineTo([40, 3])
          .threePointsArcTo([40, 11], [36.5, 7])
          .lineTo([40, 14])
          .lineTo([32, 17])
          .lineTo([32, 20])
          .lineTo([40, 23])
          .lineTo([40, 26])
          .lineTo([28, 26])
          .lineTo([27, 16])
          .customCorner(2)
          .lineTo([16, 16])
          .customCorner(2)
          .lineTo([15, 30])
          .lineTo([9, 30])
          .lineTo([8, 29])
          .close(),
      ),
    bracket() {
      const angle = outline([
        [0, 50],
        [0, 0, 4],
        [70, 0],
        [70, 4],
        [68, 6],
        [6, 6, 3],
        [6, 50, 2],
      ]);
      const body = angle.sketchOnPlane('XZ').extrude(-40);
      return drill(body, sunk(3, 6), [
        [30, 10],
        [30, 30],
      ])
        .cut(raise(slot(4, 8).translate(54, 20), 9, -1))
        .cut(makeCylinder(7, 9, [-1, 20, 30], [1, 0, 0]));
    },
    housing: () =>
      raise(drawRoundedRectangle(70, 50, 8), 22)
        .fillet(2, (edge) => edge.inPlane('XY', 22))
        .cut(
          raise(drawRoundedRectangle(54, 34, 6), 20, 6).fillet(3, (edge) => edge.inPlane('XY', 6)),
        ),
    block: () =>
      makeBox([0, 0, 0], [70, 40, 25])
        .fillet(4)
        .cut(bored(5, 25).translate(20, 20, 0)),
    nut: () =>
      raise(drawPolysides(40, 6), 32).intersect(
        turned([21, 0], [33, 0], [41, 4.6], [41, 27.4], [33, 32], [21, 32], [18, 29], [18, 3]),
      ),
    shaft: () =>
      turned(
        [0, 0],
        [8, 0],
        [9, 1],
        [9, 26, 1.5],
        [14, 26],
        [14, 46],
        [11, 49],
        [11, 68],
        [10, 68],
        [10, 71],
        [11, 71],
        [11, 79],
        [10, 80],
        [0, 80],
      )
        .cut(slot(3, 5).translate(0, 13).sketchOnPlane('XZ', 6).extrude(9))
        .cut(makeCylinder(2.5, 40, [-20, 0, 58], [1, 0, 0])),
    dome() {
      const shell = draw([26, 0])
        .lineTo([40, 0])
        .lineTo([40, 5])
        .lineTo([30, 5])
        .customCorner(2)
        .lineTo([30, 10])
        .threePointsArcTo([0, 40], [18, 34])
        .lineTo([0, 36])
        .threePointsArcTo([26, 10], [10, 34])
        .close();
      return drill(turn(shell), raise(drawCircle(2), 8, -1), circle(6, 36)).cut(
        makeCylinder(5, 20, [0, 0, 30]),
      );
    },
  };
}

export function kernelDesign(replicad, name) {
  return designs(replicad)[name]();
}

export async function* kernelParts() {
  const { replicad, run } = await loadKernel();
  for (const [name, make] of Object.entries(designs(replicad))) {
    const bytes = Buffer.from(await run(() => make().blobSTEP()).arrayBuffer());
    yield { name, brep: await readStepBytes(bytes, { mesh: true }) };
  }
}

/**
 * Points on a model's true surfaces, scaled to 80 mm and in a random pose. Labels are its maximal
 * faces, and -1 for outliers and freeform faces.
 */
export function scanOfBrep(brep, { points = 60_000, noise = 0.03, outliers = 0, seed = 1 } = {}) {
  const { positions: vertices, triangles, faceStarts } = brep.mesh;
  const extent = subtract(brep.max, brep.min);
  const zoom = WIDTH / Math.max(...extent);
  const faces = mergeFaces(brep, 1e-4 / zoom);
  const cornersOf = (triangle) =>
    [0, 1, 2].map((at) => vectorAt(vertices, triangles[3 * triangle + at]));
  let area = 0;
  const tiles = faces.flatMap(({ pieces }, label) =>
    pieces.flatMap((piece) =>
      Array.from({ length: faceStarts[piece + 1] - faceStarts[piece] }, (_, index) => {
        const [a, b, c] = cornersOf(faceStarts[piece] + index);
        const sides = [subtract(b, a), subtract(c, a)];
        return { label, corner: a, sides, upTo: (area += norm(cross(...sides))) };
      }),
    ),
  );
  const random = seededRandom(seed);
  const pose = randomPose(random, 3);
  const positions = new Float64Array(3 * points);
  const labels = new Int32Array(points).fill(-1);
  let tile = 0;
  Float64Array.from(labels, () => area * random.uniform())
    .sort()
    .forEach((place, point) => {
      while (tiles[tile].upTo < place) tile++;
      const { label, corner, sides } = tiles[tile];
      const shares = [random.uniform(), random.uniform()];
      const [u, v] = shares[0] + shares[1] > 1 ? shares.map((share) => 1 - share) : shares;
      let position = addScaled(addScaled(corner, sides[0], u), sides[1], v);
      const { primitive } = faces[label];
      if (random.uniform() < outliers) {
        position = brep.min.map((least, axis) => least + extent[axis] * random.uniform());
      } else if (primitive) {
        position = primitive.project(position).point;
        labels[point] = label;
      }
      const noisy = position.map((value) => zoom * value + noise * random.gaussian());
      positions.set(movePoint(pose, noisy), 3 * point);
    });
  return {
    cloud: { dimension: 3, positions },
    labels,
    types: faces.map(({ type }) => type),
  };
}
