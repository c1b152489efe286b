/** The first feature of a part: a sketch of lines and arcs, extruded along z or turned about it. */
import { DEGREE, distance, TURN } from '../../../shared/vector.ts';
import { replicad } from '../step-solids.ts';
import { times } from './choices.ts';

const { draw, drawCircle, drawPolysides } = replicad;

/** A closed sketch. A corner is reached by a line, or by an arc of sagitta `bulge`, and may be `round`. */
function sketchOf(corners) {
  const pen = draw(corners[0].at);
  for (const { at, bulge, round } of corners.slice(1)) {
    if (bulge) pen.sagittaArcTo(at, bulge);
    else pen.lineTo(at);
    if (round) pen.customCorner(round);
  }
  return pen.close();
}

/** Starts in the middle of the last side, so that every corner can be rounded. */
function roundedSketch(places, roundOf) {
  const middle = places[0].map((value, axis) => (value + places.at(-1)[axis]) / 2);
  return sketchOf([{ at: middle }, ...places.map((at) => ({ at, round: roundOf() }))]);
}

function rounding(choose, width) {
  const [radius, share] = [choose.length(0.04 * width, 0.14 * width), choose.pick([0, 0, 0.5, 1])];
  return () => (choose.chance(share) ? radius : 0);
}

const outlines = [
  function rectangle(choose, width) {
    const [x, y] = [width / 2, choose.length(0.2 * width, 0.5 * width)];
    // prettier-ignore
    return roundedSketch([[-x, -y], [x, -y], [x, y], [-x, y]], rounding(choose, width));
  },

  /** Columns of random heights on one base: an L, a T, a U or a stair, with some tops sloping. */
  function columns(choose, width) {
    const count = 2 + choose.below(3);
    const sides = times(count + 1, (side) =>
      Math.round(width * ((side + (side % count ? choose.between(-0.3, 0.3) : 0)) / count - 0.5)),
    );
    const height = () => choose.length(0.12 * width, 0.7 * width);
    const heights = times(count, height);
    if (choose.chance(0.4)) heights[count - 1] = heights[count > 2 ? 0 : 1];
    const tops = heights.flatMap((top, column) => [
      [sides[column], top],
      [sides[column + 1], choose.chance(0.15) ? height() : top],
    ]);
    return roundedSketch([[sides[0], 0], ...tops, [sides[count], 0]], rounding(choose, width / 2));
  },

  function linesAndArcs(choose, width) {
    const count = 3 + choose.below(5);
    const places = times(count, (corner) => {
      const angle = (TURN * (corner + choose.between(-0.25, 0.25))) / count;
      const radius = choose.between(0.3, 0.55) * width;
      return [Math.round(radius * Math.cos(angle)), Math.round(radius * Math.sin(angle))];
    });
    return sketchOf(
      places.map((at, corner) => ({
        at,
        bulge:
          choose.chance(0.4) &&
          choose.pick([-1, -1, 1]) * choose.between(0.1, 0.3) * distance(at, places.at(corner - 1)),
      })),
    );
  },

  /** Two round ends, joined by their tangents. */
  function link(choose, width) {
    const large = choose.length(0.15 * width, 0.28 * width);
    const small = choose.chance(0.4) ? large : choose.length(0.1 * width, large);
    const apart = width - large - small;
    const cosine = (large - small) / apart;
    const sine = Math.sqrt(1 - cosine ** 2);
    return draw([large * cosine, -large * sine])
      .lineTo([apart + small * cosine, -small * sine])
      .threePointsArcTo([apart + small * cosine, small * sine], [apart + small, 0])
      .lineTo([large * cosine, large * sine])
      .threePointsArcTo([large * cosine, -large * sine], [-large, 0])
      .close();
  },

  function regular(choose, width) {
    return choose.chance(0.4)
      ? drawCircle(width / 2)
      : drawPolysides(width / 2, choose.pick([3, 5, 6, 6, 8]));
  },
];

function extruded(choose, width) {
  const height = choose.length(0.08 * width, choose.pick([0.25, 0.7]) * width);
  const outline = choose.pick([...outlines, ...outlines.slice(0, 3)]);
  return outline(choose, width).sketchOnPlane('XY').extrude(height);
}

/** A shaft or a disc in steps, some tapered or curved. It has a bore, a dome, a point or a flat end. */
function turned(choose, width) {
  const [length, largest] = choose.chance(0.5)
    ? [width, choose.length(0.12 * width, 0.35 * width)]
    : [choose.length(0.2 * width, 0.7 * width), width / 2];
  const count = 2 + choose.below(4);
  const levels = times(count + 1, (level) =>
    Math.round((length * (level + (level % count ? choose.between(-0.3, 0.3) : 0))) / count),
  );
  const radius = () => choose.length(0.45 * largest, largest);
  const corners = [];
  for (let step = 0; step < count; step++) {
    const form = choose.pick(['straight', 'straight', 'straight', 'straight', 'taper', 'arc']);
    const joined = step > 0 && form !== 'straight' && choose.chance(0.6);
    const from = joined ? corners.at(-1).at[0] : radius();
    if (!joined) corners.push({ at: [from, levels[step]] });
    const rise = levels[step + 1] - levels[step];
    corners.push({
      at: [form === 'taper' ? radius() : from, levels[step + 1]],
      bulge: form === 'arc' && choose.pick([-1, 1]) * choose.between(0.12, 0.3) * rise,
    });
  }
  const least = Math.min(...corners.map(({ at }) => at[0]));
  const end = corners.at(-1).at[0];
  const ending = choose.pick(['bore', 'bore', 'steppedBore', 'flat', 'flat', 'dome', 'point']);
  const bore = choose.length(0.25 * least, 0.6 * least);
  const [wider, shoulder] = [choose.length(bore, 0.85 * least), choose.length(0, length)];
  const rest = {
    bore: [[bore, length], [bore, 0]],
    steppedBore: [[wider, length], [wider, shoulder], [bore, shoulder], [bore, 0]],
    flat: [[0, length], [0, 0]],
    dome: [[0, length + end], [0, 0]],
    point: [[0, length + end * Math.tan(choose.pick([30, 45]) * DEGREE)], [0, 0]],
  }[ending].map((at) => ({ at })); // prettier-ignore
  if (ending === 'dome') rest[0].bulge = -end * (1 - Math.SQRT1_2);
  return sketchOf([...corners, ...rest])
    .sketchOnPlane('XZ')
    .revolve();
}

export const blanks = { extruded, turned };
