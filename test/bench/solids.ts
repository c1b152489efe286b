/** From an unlabelled scan to a STEP solid, which Gmsh measures. The baseline is the reconstruction. */
import { loadKernel } from '../../solver/formats/step/kernel.ts';
import { exportStep } from '../support/exports.ts';
import { readSteps } from '../support/gmsh.ts';
import { reconstructSection } from '../support/reconstructed-solid.ts';

const POSES = 5;
const VOLUME_TOLERANCE = 5e-5;

async function cpuOf(work) {
  const before = process.cpuUsage();
  const value = await work();
  return [value, process.cpuUsage(before).user];
}

export async function run() {
  await loadKernel();
  const rows = [];
  for (const id of ['splined-hub', 'hole-plate', 'pulley']) {
    let [cost, baseline, truth] = [0, 0, undefined];
    const texts = {};
    for (let seed = 1; seed <= POSES; seed++) {
      const [made, finding] = await cpuOf(() => reconstructSection(id, { seed, points: 120_000 }));
      const [{ content }, writing] = await cpuOf(() => exportStep(made.fitted));
      [cost, baseline, truth] = [cost + writing, baseline + finding, made.truth];
      texts[seed] = content;
    }
    const read = Object.values(readSteps(texts));
    const single = read.filter(({ volumes }) => volumes.length === 1);
    const worst = Math.max(...single.map(({ volumes }) => Math.abs(volumes[0] / truth.volume - 1)));
    const faces = Math.max(...read.map((file) => file.faces.length));
    rows.push({
      name: `${id}, 120,000 points, STEP to reconstruction`,
      ratio: cost / baseline,
      limit: 1,
      accuracy:
        `one solid in ${single.length} of ${POSES} poses, volume within ` +
        `${(100 * worst).toFixed(4)}%, at most ${faces} faces for ${truth.faces.length}`,
      accurate: single.length === POSES && worst < VOLUME_TOLERANCE && faces === truth.faces.length,
    });
  }
  return rows;
}
