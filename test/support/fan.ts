/** A synthetic fan: twisted, cambered blades on a cylindrical hub, about the z axis. */
import { movePoint, rotationAbout } from '../../shared/isometry.ts';
import { seededRandom } from '../../shared/random.ts';
import { addScaled, cross, norm, pack, subtract, TURN, UP } from '../../shared/vector.ts';

export const FAN = { blades: 7, hub: 20, height: 20, tip: 48, noise: 0.025 };

/** The section at x, as half its chord, half its thickness, its twist and its camber. */
function sectionAt(x) {
  const t = (x - FAN.hub) / (FAN.tip - FAN.hub);
  return [7 + 3 * t - 2 * t * t, 2.9 - 0.4 * t, 0.9 - 0.5 * t, 1.2 - 0.5 * t];
}

/** The first blade's point at x and an angle round its section. `bend` lifts its tip by so many mm. */
export function bladeAt(x, angle, bend = 0) {
  const [chord, thickness, twist, camber] = sectionAt(x);
  const along = chord * Math.cos(angle);
  const lift = bend * (Math.max(0, x - FAN.hub) / (FAN.tip - FAN.hub)) ** 2;
  const across = (thickness + camber * Math.sin(angle)) * Math.sin(angle) + lift;
  const [cos, sin] = [Math.cos(twist), Math.sin(twist)];
  return [x, cos * along - sin * across, sin * along + cos * across];
}

function isInBlade([x, y, z], bend = 0) {
  const [chord, thickness, twist, camber] = sectionAt(x);
  const [cos, sin] = [Math.cos(twist), Math.sin(twist)];
  const lift = bend * (Math.max(0, x - FAN.hub) / (FAN.tip - FAN.hub)) ** 2;
  const square = 1 - ((cos * y + sin * z) / chord) ** 2;
  const across = cos * z - sin * y - lift - camber * square;
  return x > 0 && square > 0 && Math.abs(across) < thickness * Math.sqrt(square);
}

/** The volume of the whole fan, in mm³, summed over thin slices of a blade. */
export function fanVolume() {
  const { blades, hub, height, tip } = FAN;
  const cell = 0.2;
  let inside = 0;
  for (let x = tip - cell / 2; x > hub - 3; x -= cell)
    for (let y = -11; y < 11; y += cell)
      for (let z = -11; z < 11; z += cell)
        if (Math.hypot(x, y) > hub && isInBlade([x, y, z])) inside++;
  return Math.PI * hub ** 2 * height + blades * inside * cell ** 3;
}

export const turnTo = (blade) => rotationAbout([0, 0, 0], UP, (blade * TURN) / FAN.blades);

/** `density` is in points a mm². `bent` says by how many mm each blade is; `blades` lists those that exist. */
export function fanScan({
  density = 12,
  bent = {},
  blades = [...Array(FAN.blades).keys()],
  seed = 1,
} = {}) {
  const random = seededRandom(seed);
  const between = (low, high) => random.between(low, high);
  const times = (area, draw) =>
    Array.from({ length: Math.round(density * area) }, draw).filter(Boolean);
  const { hub, height, tip } = FAN;
  const widest = 11;
  const onBlades = blades.flatMap((blade) => {
    const bend = bent[blade] ?? 0;
    const side = times((tip - hub + 3) * TURN * widest, () => {
      const [x, angle, nudge] = [between(hub - 3, tip), between(0, TURN), 1e-5];
      const point = bladeAt(x, angle, bend);
      const sides = [bladeAt(x + nudge, angle, bend), bladeAt(x, angle + nudge, bend)];
      const stretch = norm(cross(...sides.map((each) => subtract(each, point)))) / nudge ** 2;
      return between(0, widest) < stretch && Math.hypot(point[0], point[1]) > hub && point;
    });
    const end = times(4 * widest ** 2, () => {
      const point = [tip, between(-widest, widest), between(-widest, widest)];
      return isInBlade(point, bend) && point;
    });
    return [...side, ...end].map((point) => movePoint(turnTo(blade), point));
  });
  const wall = times(TURN * hub * height, () => {
    const angle = between(0, TURN);
    const point = [hub * Math.cos(angle), hub * Math.sin(angle), between(-height / 2, height / 2)];
    return !blades.some((blade) => isInBlade(movePoint(turnTo(-blade), point))) && point;
  });
  const ends = times(8 * hub ** 2, (_, index) => {
    const point = [between(-hub, hub), between(-hub, hub), (index % 2 ? height : -height) / 2];
    return Math.hypot(point[0], point[1]) < hub && point;
  });
  const noisy = [...onBlades, ...wall, ...ends].map((point) =>
    addScaled(point, [random.gaussian(), random.gaussian(), random.gaussian()], FAN.noise),
  );
  return { dimension: 3, positions: pack(noisy) };
}
