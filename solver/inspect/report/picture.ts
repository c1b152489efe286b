/** The scan, coloured by deviation. In 3D each point is a small disc that lies in its surface. */
import { deviationColour } from '../../../shared/deviation-colours.ts';
import {
  intoFrame,
  moveDirection,
  movePositions,
  type Isometry,
} from '../../../shared/isometry.ts';
import type { FittedScan } from '../../../shared/operations.ts';
import {
  addScaled,
  basisOf,
  cross,
  normalize,
  scale,
  vectorAt,
  type Vector,
} from '../../../shared/vector.ts';
import { fieldsByLabel } from '../../geometry/fields.ts';
import { PointTree } from '../../math/point-tree.ts';
import { linearRange } from '../../math/ranges.ts';
import { pick, randomIndices } from '../../math/sampling.ts';
import { usualReach } from '../../scan/points/scale.ts';
import { findOwnFrame } from '../frame/datums.ts';
import { encodePng } from './png.ts';

export interface Picture {
  caption: string;
  png: Buffer;
  /** The distance from its left edge to its right, in mm. */
  span: number;
  /** Its width over its height. */
  aspect: number;
}

interface Dots {
  positions: Float64Array;
  deviations: Float64Array;
  /** Each point's normal; undefined for one that was not fitted. */
  normals: (Vector | undefined)[];
  /** The radius of a dot, in mm. */
  radius: number;
}

interface View {
  caption: string;
  turn: Isometry;
  width: number;
  tallest: number;
}

const MOST_DOTS = 300_000;
/** A disc reaches about its fifth neighbour, which closes all but a few gaps between them. */
const COVERING_NEIGHBOURS = 6;
/** The least and greatest radius of a dot, in pixels. */
const DOT_RADII = [1.5, 7];
const MARGIN = 24;
const NOT_FITTED = [186, 190, 197];
/** The brightness of a surface that faces away from the light. */
const AMBIENT = 0.62;
const LIGHT = normalize([-0.35, 0.55, 0.75]);
/** A curve is thin, and the ramp's pale middle needs a dark rim, this many pixels wide. */
const RIM = 1.5;
const RIM_COLOUR = [70, 78, 90];

function chooseDots({ cloud, labels, result }: FittedScan, all: Float64Array): Dots {
  const chosen = randomIndices(labels.length, MOST_DOTS);
  const positions = pick(cloud.positions, chosen);
  const surfaces = fieldsByLabel(result);
  const feet = Array.from(chosen, (index, at) =>
    surfaces.get(labels[index])?.project(vectorAt(positions, at)),
  );
  const deviations = Float64Array.from(chosen, (index) => all[index]);
  // Left where they are, the outermost points would hide the rest and tint the whole face.
  feet.forEach((foot, at) => {
    if (foot) positions.set(foot.point, 3 * at);
  });
  const radius = usualReach(new PointTree(positions), COVERING_NEIGHBOURS);
  return { positions, deviations, normals: feet.map((foot) => foot?.normal), radius };
}

function draw(
  dots: Dots,
  { caption, turn, width, tallest }: View,
  range: number,
  flat: boolean,
): Picture {
  const seen = movePositions(turn, dots.positions);
  const [[left, right], [low, high]] = [0, 1].map((axis) =>
    linearRange(dots.deviations.map((_, index) => seen[3 * index + axis])),
  );
  const zoom =
    1 /
    (Math.max((right - left) / (width - 2 * MARGIN), (high - low) / (tallest - 2 * MARGIN)) || 1);
  const height = Math.ceil(zoom * (high - low)) + 2 * MARGIN;
  const radius = flat
    ? Math.min(Math.max(0.3 * zoom * dots.radius, 4), 7)
    : Math.min(Math.max(1.15 * zoom * dots.radius, DOT_RADII[0]), DOT_RADII[1]);
  const pixels = new Uint8Array(3 * width * height).fill(255);
  const nearest = new Float32Array(width * height).fill(-Infinity);
  dots.deviations.forEach((deviation, index) => {
    const fitted = !Number.isNaN(deviation);
    const normal = flat ? undefined : dots.normals[index];
    const [nx, ny, nz] = normal ? moveDirection(turn, normal) : [0, 0, 1];
    const lit = Math.sign(nz) * (nx * LIGHT[0] + ny * LIGHT[1] + nz * LIGHT[2]);
    const shade = normal ? AMBIENT + (1 - AMBIENT) * Math.max(lit, 0) : 1;
    const colour = (fitted ? deviationColour(deviation / range) : NOT_FITTED).map(
      (value) => shade * value,
    );
    const x = width / 2 + zoom * (seen[3 * index] - (left + right) / 2);
    const y = height / 2 - zoom * (seen[3 * index + 1] - (low + high) / 2);
    const depth = flat ? (fitted ? 0 : -MARGIN) : zoom * (seen[3 * index + 2] - seen[2]);
    const inner = fitted ? radius : radius / 2;
    const reach = flat && fitted ? inner + RIM : inner;
    for (let row = Math.ceil(y - reach); row <= y + reach; row++) {
      for (let column = Math.ceil(x - reach); column <= x + reach; column++) {
        const [across, up] = [column - x, y - row];
        const rise = -(nx * across + ny * up) / (nz || 1e-9);
        const apart = Math.sqrt(across * across + up * up + rise * rise);
        // Among discs of one surface, the one whose centre is nearest wins.
        const rank = depth + rise - apart;
        const pixel = row * width + column;
        if (apart > reach || rank <= nearest[pixel]) continue;
        nearest[pixel] = rank;
        pixels.set(apart > inner ? RIM_COLOUR : colour, 3 * pixel);
      }
    }
  });
  return {
    caption,
    png: encodePng(width, height, pixels),
    span: width / zoom,
    aspect: width / height,
  };
}

function looking(from: Vector, up: Vector): Isometry {
  const [z, y] = basisOf(from, up);
  return intoFrame([0, 0, 0], [cross(y, z), y, z]);
}

/** Draws the scan's pictures. `range` is the deviation, in mm, at either end of the colour ramp. */
export function drawDeviations(
  scan: FittedScan,
  deviations: Float64Array,
  range: number,
): Picture[] {
  const dots = chooseDots(scan, deviations);
  if (scan.result.dimension === 2) {
    const turn = looking([0, 0, 1], [0, 1, 0]);
    return [
      draw(dots, { caption: 'x to the right, y up', turn, width: 1600, tallest: 900 }, range, true),
    ];
  }
  const [x, y, z] = findOwnFrame(scan).axes;
  const from = addScaled(addScaled(scale(x, 0.5), y, -0.8), z, 0.8);
  return [
    { caption: 'From one side', turn: looking(from, z) },
    { caption: 'From the opposite side', turn: looking(scale(from, -1), scale(z, -1)) },
  ].map((view) => draw(dots, { ...view, width: 900, tallest: 900 }, range, false));
}
