/** A plate of 80 × 50 × 8 mm with six holes and a boss: its STEP file, and scans of it with planted faults. */
import { movePoint } from '../../shared/isometry.ts';
import { seededRandom } from '../../shared/random.ts';
import { pack } from '../../shared/vector.ts';
import { randomPose } from './pose.ts';

const [HOLE, BOSS, BOSS_AT, TOP] = [3, 7, [-13, 4], 8];
const HOLES = [-28, 0, 28].flatMap((x) => [-17, 17].map((y) => [x, y]));

/** `moved` shifts the last hole along x, and `undrilled` leaves out the first. */
function design({ taller = 0, moved = 0, wider = 0, undrilled = false }) {
  const holes = HOLES.map(([x, y], at) => [x + (at === 5 ? moved : 0), y]);
  return { holes: holes.slice(Number(undrilled)), crown: 18 + taller, right: 40 + wider };
}

export async function plateStep(faults = {}) {
  const { replicad, stepOf } = await import('./step-solids.ts');
  const { holes, crown, right } = design(faults);
  const body = replicad
    .makeBox([-40, -25, 0], [right, 25, TOP])
    .fuse(replicad.makeCylinder(BOSS, crown - TOP, [...BOSS_AT, TOP]));
  return stepOf(
    holes.reduce((left, at) => left.cut(replicad.makeCylinder(HOLE, 20, [...at, -1])), body),
  );
}

/** `dent` is the depth of a hollow, 6 mm across, in the top. `places` are the points before the pose. */
export function scanPlate({ points = 20_000, noise = 0.02, seed = 1, dent = 0, ...faults } = {}) {
  const { holes, crown, right } = design(faults);
  const random = seededRandom(seed);
  const within = (centre, radius, [x, y]) => Math.hypot(x - centre[0], y - centre[1]) < radius;
  const around = ([x, y], radius, turns) => [
    x + radius * Math.cos(2 * Math.PI * turns),
    y + radius * Math.sin(2 * Math.PI * turns),
  ];
  const length = right + 40;
  const sunk = (x, y) => dent * Math.max(0, 1 - ((x - 15) ** 2 + y ** 2) / 9);
  const deck = (z) => (u, v) => {
    const [x, y] = [length * u - 40, 50 * v - 25];
    if (holes.some((hole) => within(hole, HOLE, [x, y]))) return undefined;
    if (z === 0) return [x, y, 0];
    return within(BOSS_AT, BOSS, [x, y]) ? [x, y, crown] : [x, y, z - sunk(x, y)];
  };
  const wall = (centre, radius, from, to) => [
    2 * Math.PI * radius * (to - from),
    (u, v) => [...around(centre, radius, u), from + v * (to - from)],
  ];
  const faces = [
    ...[0, TOP].map((z) => [50 * length, deck(z)]),
    ...[-40, right].map((x) => [50 * TOP, (u, v) => [x, 50 * u - 25, TOP * v]]),
    ...[-25, 25].map((y) => [length * TOP, (u, v) => [length * u - 40, y, TOP * v]]),
    ...holes.map((hole) => wall(hole, HOLE, 0, TOP)),
    wall(BOSS_AT, BOSS, TOP, crown),
  ];
  const total = faces.reduce((sum, [area]) => sum + area, 0);
  const places = [];
  while (places.length < points) {
    let left = total * random.uniform();
    const [, at] = faces.find(([area]) => (left -= area) <= 0);
    const place = at(random.uniform(), random.uniform());
    if (place) places.push(place);
  }
  const pose = randomPose(random, 3);
  const scanned = places.map((place) =>
    movePoint(pose, place).map((value) => value + noise * random.gaussian()),
  );
  const csv = () => `x,y,z\n${scanned.map((point) => point.join()).join('\n')}\n`;
  return { cloud: { dimension: 3, positions: pack(scanned) }, places, pose, csv };
}

/** The names that a nominal of the plate gives its faces, found by where they are. */
export function plateNames({ model, faces }) {
  const all = model.primitives.flatMap(({ id, copies }) =>
    copies.map(({ label, copy }) => ({ label, name: copy.length ? `${id}[${copy}]` : id })),
  );
  const through = (type, ...points) =>
    all.find(
      ({ label }) =>
        faces[label].type === type &&
        points.every((point) => Math.abs(faces[label].distance(...point)) < 1e-3),
    ).name;
  const bore = ([x, y], radius) => through('cylinder', [x + radius, y, 4], [x, y + radius, 4]);
  return {
    bottom: through('plane', [1, 2, 0]),
    top: through('plane', [1, 2, TOP]),
    crown: through('plane', [1, 2, 18]),
    left: through('plane', [-40, 2, 3]),
    right: through('plane', [40, 2, 3]),
    front: through('plane', [1, -25, 3]),
    boss: bore(BOSS_AT, BOSS),
    holes: HOLES.map((hole) => bore(hole, HOLE)),
  };
}
