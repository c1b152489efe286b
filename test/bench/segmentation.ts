/** How well 3D scans fall into faces, and how the time grows with the points. */
import { parts } from '../support/parts/index.ts';
import { seededRandom } from '../../shared/random.ts';
import { vectorAt } from '../../shared/vector.ts';
import { PointTree } from '../../solver/math/point-tree.ts';
import { readScan } from '../../solver/formats/read-scan.ts';
import { segmentSurfaces } from '../../solver/segment/surfaces/segment-surfaces.ts';
import { kernelParts, scanOfBrep } from '../support/kernel-parts.ts';
import { meanOverlap } from '../support/overlap.ts';
import { randomPose } from '../support/pose.ts';
import { hasReferenceData, referencePath } from '../support/reference-data.ts';

const POSES = 3;

function measure({ cloud, labels }) {
  const before = process.cpuUsage();
  const found = segmentSurfaces(cloud);
  const { user, system } = process.cpuUsage(before);
  return { overlap: meanOverlap(labels, found.labels), milliseconds: (user + system) / 1000 };
}

/** The ratio is the IoU that is missing, over what CGAL's Efficient RANSAC misses. */
function overlapRow(name, overlaps, peer, target) {
  const mean = overlaps.reduce((a, b) => a + b) / overlaps.length;
  return {
    name: `${name}: IoU missed / CGAL's recorded ${(1 - peer).toFixed(2)}`,
    ratio: (1 - mean) / (1 - peer),
    limit: (1 - target) / (1 - peer),
    accuracy: `mean IoU ${mean.toFixed(3)}, least ${Math.min(...overlaps).toFixed(3)}`,
    accurate: mean >= target,
  };
}

function generatedParts() {
  const random = seededRandom(1);
  const overlaps = parts.flatMap(({ generate }) =>
    Array.from(
      { length: POSES },
      (_, seed) => measure(generate({ seed, pose: randomPose(random, 3) })).overlap,
    ),
  );
  return overlapRow(`${parts.length} parts in ${POSES} poses`, overlaps, 0.88, 0.985);
}

async function modelledParts() {
  const overlaps = [];
  for await (const { brep } of kernelParts()) {
    for (const outliers of [0, 0.02]) {
      overlaps.push(measure(scanOfBrep(brep, { seed: 100 + overlaps.length, outliers })).overlap);
    }
  }
  return overlapRow(
    `${overlaps.length / 2} kernel parts, with and without outliers`,
    overlaps,
    0.88,
    0.97,
  );
}

function tenTimesThePoints() {
  const [small, large] = [60_000, 600_000].map((points) => measure(parts[0].generate({ points })));
  return {
    name: `flange: 600,000 points (${large.milliseconds.toFixed(0)} ms) / 60,000 (${small.milliseconds.toFixed(0)} ms)`,
    ratio: large.milliseconds / small.milliseconds,
    limit: 12,
    accuracy: `IoU ${large.overlap.toFixed(3)}`,
    accurate: large.overlap >= 0.98,
  };
}

async function fit4cad() {
  const overlaps = [];
  for (const number of [1, 4, 10, 14, 20, 33]) {
    overlaps.push(
      measure(await readScan(referencePath('scans', 'fit4cad', `PC${number}.csv`))).overlap,
    );
  }
  return overlapRow('Fit4CAD', overlaps, 0.67, 0.96);
}

/** The reference's side face is two islands, which a port parts, so it may have two labels. */
async function engine() {
  const { cloud } = await readScan(referencePath('ct', 'engine.nhdr'));
  const reference = await readScan(referencePath('fits', 'engine.csv'));
  const { labels, faces } = segmentSurfaces(cloud);
  const tree = new PointTree(cloud.positions);
  const features = [
    ['cylinder', 1],
    ['cylinder', 1],
    ['cylinder', 1],
    ['plane', 1],
    ['plane', 2],
  ];
  const shares = features.map(([type, islands], feature) => {
    const points = [...reference.labels.keys()].filter(
      (point) => reference.labels[point] === feature,
    );
    const counts = faces.map(() => 0);
    for (const point of points) {
      const label = labels[tree.nearest(...vectorAt(reference.cloud.positions, point))];
      if (faces[label]?.surface.type === type) counts[label]++;
    }
    const held = counts.sort((a, b) => b - a).slice(0, islands);
    return held.reduce((a, b) => a + b) / points.length;
  });
  return {
    name: 'engine: share of a reference feature outside its face',
    ratio: 1 - Math.min(...shares),
    limit: 0.1,
    accuracy: `held ${shares.map((share) => share.toFixed(2)).join(', ')}`,
    accurate: Math.min(...shares) > 0.9,
  };
}

export const run = async () => [
  generatedParts(),
  await modelledParts(),
  tenTimesThePoints(),
  ...(hasReferenceData ? [await fit4cad(), await engine()] : []),
];
