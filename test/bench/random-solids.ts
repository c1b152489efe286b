/**
 * Clouds of random machined parts to STEP solids, by the built command. The baseline is the same command
 * without an export. `NFOLD_PARTS` says how many parts, and `NFOLD_SEED` the first one's seed.
 */
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { inScratchFolder, launcher, runForJson } from './peers.ts';

const COUNT = Number(process.env.NFOLD_PARTS ?? 200);
const FIRST_SEED = Number(process.env.NFOLD_SEED ?? 1001);
const VOLUME_TOLERANCE = 0.01;
const LEAST_SOLID = 0.95;
const LEAST_TRUE = 0.7;
/** A command that takes longer, in milliseconds, has hung. */
const PATIENCE = 600_000;

function timed(...words) {
  const started = performance.now();
  const { status, signal, stdout } = spawnSync(
    process.execPath,
    [launcher, 'reconstruct', ...words, '--json'],
    { encoding: 'utf8', maxBuffer: 2 ** 30, timeout: PATIENCE },
  );
  const ms = performance.now() - started;
  if (status !== 0) return { ms, failure: `ended with ${signal ?? `status ${status}`}` };
  return { ms, output: JSON.parse(stdout) };
}

/** Why an export is not the part, or undefined if it is. */
function faultOf({ solids, volume, gaps = [] }, truth) {
  const has = (kind) => gaps.some((gap) => gap.kind === kind);
  if (solids > 1) return 'several solids';
  if (!solids) return has('open') ? 'an open shell' : 'no solid';
  if (!(Math.abs(volume / truth.volume - 1) <= VOLUME_TOLERANCE)) return 'a wrong volume';
  return has('facets') ? 'facets' : undefined;
}

function measure(seed, folder) {
  const generator = join(import.meta.dirname, 'scan-random-part.ts');
  const truth = runForJson(process.execPath, generator, String(seed), folder);
  const scan = join(folder, 'scan.ply');
  const baseline = timed(scan).ms;
  const { ms, failure, output } = timed(scan, '-o', join(folder, 'solid.step'));
  const exported = output?.exports[0];
  const fault = failure ?? faultOf(exported, truth);
  console.error(
    `  seed ${seed}: ${exported?.faces ?? 0} faces for ${truth.faceCount}, ${fault ?? 'right'}`,
  );
  const sameFaces = !fault && exported.faces === truth.faceCount;
  return { seed, ms, baseline, fault, solid: exported?.solids === 1, sameFaces };
}

export async function run() {
  if (!Number.isInteger(FIRST_SEED) || !Number.isInteger(COUNT) || COUNT < 1) {
    throw new Error('NFOLD_PARTS and NFOLD_SEED must be whole numbers, with at least one part.');
  }
  const outcomes = await inScratchFolder((folder) =>
    Array.from({ length: COUNT }, (_, part) => measure(FIRST_SEED + part, folder)),
  );
  const failed = outcomes.filter(({ fault }) => fault);
  for (const [fault, group] of Map.groupBy(failed, ({ fault }) => fault)) {
    console.error(`  ${fault} (${group.length}): seeds ${group.map(({ seed }) => seed).join(' ')}`);
  }
  const sum = (field) => outcomes.reduce((total, outcome) => total + outcome[field], 0);
  const [solid, right] = [sum('solid') / COUNT, 1 - failed.length / COUNT];
  const percent = (share) => `${(100 * share).toFixed(1)}%`;
  return [
    {
      name: `${COUNT} parts from seed ${FIRST_SEED}, 400,000 points, with STEP to without`,
      ratio: sum('ms') / sum('baseline'),
      limit: 2,
      accuracy:
        `one solid ${percent(solid)}; also its volume within 1% and no facets ${percent(right)}; ` +
        `also the true number of faces ${percent(sum('sameFaces') / COUNT)}`,
      accurate: solid >= LEAST_SOLID && right >= LEAST_TRUE,
    },
  ];
}
