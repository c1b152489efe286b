/** Random machined parts, modelled with the geometry kernel, and scans of them. */
import { movePoint } from '../../../shared/isometry.ts';
import { seededRandom } from '../../../shared/random.ts';
import { readStepBytes } from '../../../solver/formats/step/read.ts';
import { randomPose } from '../pose.ts';
import { stepOf } from '../step-solids.ts';
import { blanks } from './blanks.ts';
import { blends } from './blends.ts';
import { seededChoices, times } from './choices.ts';
import { features } from './features.ts';
import { partOf, review } from './review.ts';
import { samplePart } from './samples.ts';

const FEWEST_FACES = 8;
const ATTEMPTS = 6;
/** How far the triangles that spread a scan's points may leave their faces, as a share of the size. */
const DEFLECTION = 2e-5;
const steps = { ...features, ...blends };

/** The first of a few attempts that the kernel makes and the review passes. */
function attempt(make) {
  for (let count = 0; count < ATTEMPTS; count++) {
    let shape;
    try {
      shape = make();
    } catch (thrown) {
      // The kernel refuses with its own exceptions, and replicad with plain errors.
      if (thrown instanceof WebAssembly.Exception || thrown.constructor === Error) continue;
      throw thrown;
    }
    const part = shape && review(shape);
    if (part) return part;
  }
  return undefined;
}

/** The features in the order of a workshop: milling, large blends, drilling, then breaking edges. */
function planFeatures(choose) {
  const some = (least, most, names) =>
    times(least + choose.below(most - least + 1), () => choose.pick(names));
  return [
    ...some(0, 3, ['pocket', 'pocket', 'boss', 'boss', 'groove']),
    ...some(0, 2, ['fillet', 'fillet', 'chamfer']),
    ...some(1, 3, ['hole']),
    ...some(0, 1, ['crossHole']),
    ...some(0, 2, ['fillet', 'chamfer']),
  ];
}

function design(choose) {
  const [blank, width] = [choose.chance(0.35) ? 'turned' : 'extruded', 10 * (5 + choose.below(8))];
  let part = attempt(() => blanks[blank](choose, width));
  if (!part) return undefined;
  const history = [blank];
  for (const name of planFeatures(choose)) {
    const next = attempt(() => steps[name](part, choose));
    if (!next || Math.abs(next.brep.volume / part.brep.volume - 1) < 1e-9) continue;
    part = next;
    history.push(name);
  }
  return part.faces.length >= FEWEST_FACES ? { ...part, history } : undefined;
}

/** A cloud without normals in a random pose, with each point's face in `labels`. `noise` is in mm. */
function scanOf(part, { points = 400_000, noise = 2.5e-4 * part.size, seed = 1 }) {
  const random = seededRandom(seed);
  const pose = randomPose(random, 3);
  const order = Uint32Array.from({ length: points }, (_, point) => point);
  for (let point = points - 1; point > 0; point--) {
    const other = random.below(point + 1);
    [order[point], order[other]] = [order[other], order[point]];
  }
  const positions = new Float64Array(3 * points);
  const labels = new Int32Array(points);
  let count = 0;
  samplePart(part, points, random, ({ point }, face) => {
    const noisy = point.map((value) => value + noise * random.gaussian());
    positions.set(movePoint(pose, noisy), 3 * order[count]);
    labels[order[count++]] = face;
  });
  return { cloud: { dimension: 3, positions }, labels, pose };
}

/**
 * One valid solid of 8 to 80 faces, all on primitives, with no edge, wall or gap much under 1% of its
 * `size`. `faces` are its maximal faces, and `history` names its features.
 */
export async function randomPart(seed) {
  const choose = seededChoices(seed);
  for (;;) {
    const designed = design(choose);
    if (!designed) continue;
    const bytes = await stepOf(designed.shape);
    const part = partOf(await readStepBytes(bytes, { mesh: DEFLECTION * designed.size }));
    const { solids, volume } = part.brep;
    if (solids !== 1 || Math.abs(volume / designed.brep.volume - 1) > 1e-4) continue;
    return {
      ...part,
      step: bytes.toString('latin1'),
      volume,
      faceCount: part.faces.length,
      history: designed.history,
      scan: (options = {}) => scanOf(part, { seed, ...options }),
    };
  }
}
