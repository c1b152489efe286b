/** Automatic sections of every generated part, against the cost of estimating all its normals. */
import { parts } from '../support/parts/index.ts';
import { moveDirection } from '../../shared/isometry.ts';
import { seededRandom } from '../../shared/random.ts';
import { neighbourGraph } from '../../solver/scan/points/neighbours.ts';
import { estimateNormals } from '../../solver/scan/points/normals.ts';
import { sectionOfScan } from '../../solver/scan/section/section.ts';
import { degreesBetween } from '../solver/scan/section/truth.ts';
import { randomPose } from '../support/pose.ts';

const POSES = 5;
const TURNED = ['flange', 'pulley', 'shaft'];

function cpuOf(work) {
  const before = process.cpuUsage();
  const value = work();
  return [value, process.cpuUsage(before).user];
}

export function run() {
  return parts.map(({ id, generate }) => {
    let [cost, baseline, worst, right] = [0, 0, 0, true];
    for (let seed = 1; seed <= POSES; seed++) {
      const pose = randomPose(seededRandom(seed), 3);
      const { cloud } = generate({ seed, pose, points: 80_000 });
      const [{ plane, sweep }, time] = cpuOf(() => sectionOfScan({ cloud, section: 'auto' }));
      cost += time;
      baseline += cpuOf(() =>
        estimateNormals(cloud.positions, neighbourGraph(cloud.positions, 16)),
      )[1];
      const found = sweep.type === 'extrusion' ? plane.normal : plane.xAxis;
      worst = Math.max(worst, degreesBetween(found, moveDirection(pose, [0, 0, 1])));
      right &&= TURNED.includes(id) === (sweep.type === 'revolution');
    }
    return {
      name: `${id}, 80,000 points, to normals`,
      ratio: cost / baseline,
      limit: 7,
      accuracy: `axis within ${worst.toFixed(4)}° in ${POSES} poses`,
      accurate: right && worst < 0.0025,
    };
  });
}
