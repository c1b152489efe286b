/** A row of ten cylinders against Ceres. Each run is a new process, and reading is left out. */
import { writeFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { cylinderPatch } from '../../resources/examples/patches.ts';
import { allCopies, synthesize } from '../../resources/examples/synthesize.ts';
import { writePoints } from '../../solver/formats/write-points.ts';
import { seededRandom } from '../../shared/random.ts';
import { randomPose } from '../support/pose.ts';
import { inScratchFolder, nfold, peer, runForJson } from './peers.ts';

const REPEATS = 5;

const row = {
  dimension: 3,
  noise: 0.02,
  symmetries: [{ id: 'pitch', type: 'translation', step: [4, 0.5, 0] }],
  primitives: [
    {
      id: 'hole',
      patch: cylinderPatch([0, 0, 0], [0, 0, 1], 1, [0, 12]),
      points: 104_000,
      under: ['pitch'],
      copies: allCopies(10),
    },
  ],
  constraints: [],
};

async function writeScan(folder, density) {
  const { cloud, labels, model } = synthesize(row, {
    density,
    pose: randomPose(seededRandom(1), 3),
  });
  const [scan, modelFile] = [`row-${density}.csv`, 'row.json'].map((name) => join(folder, name));
  await writeFile(scan, writePoints('csv', cloud, { labels }));
  writeFileSync(modelFile, JSON.stringify(model));
  return { scan, modelFile };
}

function fit({ scan, modelFile }) {
  const { output, peakBytes } = nfold('fit', scan, '--model', modelFile);
  return { ...output, peakBytes, ms: output.timings.total - output.timings.read };
}

const median = (runs) => runs.toSorted((a, b) => a.ms - b.ms)[runs.length >> 1];

export const run = () =>
  inScratchFolder(async (folder) => {
    const program = peer('ceres_array');
    const files = await writeScan(folder, 1);
    const pairs = Array.from({ length: REPEATS }, () => [
      fit(files),
      runForJson(program, files.scan),
    ]);
    const [ours, ceres] = [0, 1].map((side) => median(pairs.map((pair) => pair[side])));
    const large = fit(await writeScan(folder, 10));
    const apart = Math.max(
      Math.abs(ours.rms - ceres.rms),
      Math.abs(ours.primitives[0].radius - ceres.radius),
    );
    const scaled = {
      limit: 12,
      accuracy: `radius ${large.primitives[0].radius.toFixed(5)} of 1`,
      accurate: Math.abs(large.primitives[0].radius - 1) < 1e-3,
    };
    const megabytes = ({ peakBytes }) => `${Math.round(peakBytes / 2 ** 20)} MB`;
    return [
      {
        name: `1,040,000 points: Nfold (${ours.ms.toFixed(0)} ms) / Ceres (${ceres.ms.toFixed(0)} ms)`,
        ratio: ours.ms / ceres.ms,
        limit: 1 / 3,
        accuracy: `rms and radius within ${apart.toExponential(0)} mm of Ceres`,
        accurate: apart < 1e-6,
      },
      {
        name: `ten times the points: time (${large.ms.toFixed(0)} ms)`,
        ratio: large.ms / ours.ms,
        ...scaled,
      },
      {
        name: `ten times the points: memory (${megabytes(large)} / ${megabytes(ours)})`,
        ratio: large.peakBytes / ours.peakBytes,
        ...scaled,
      },
    ];
  });
