/**
 * Simulated CT scans of parts to STEP solids, by the built command: with a usual scanner, twice its blur
 * and three times its noise. The baseline is the first scanner's time. docs/benchmarks.md lists the variables.
 */
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, extname, join } from 'node:path';
import { toNrrd } from '../../resources/examples/ct-scan.ts';
import { movePoint } from '../../shared/isometry.ts';
import { median } from '../../shared/statistics.ts';
import { readStepBytes } from '../../solver/formats/step/read.ts';
import { sumOf } from '../../solver/math/statistics.ts';
import { scanPart, USUAL_SCANNER } from '../support/ct-scanner.ts';
import { signedDistanceTo } from '../support/plain-distance.ts';
import { randomPart } from '../support/random-parts/index.ts';
import { partOf } from '../support/random-parts/review.ts';
import { hasReferenceData, referencePath } from '../support/reference-data.ts';
import { inScratchFolder, launcher } from './peers.ts';

const scanners = {
  usual: {},
  blurred: { blur: 2 * USUAL_SCANNER.blur },
  noisy: { noise: 3 * USUAL_SCANNER.noise },
};
const DESIGNED = ['io1-flange', 'flanged-bearing', 'filleted-support', 'lever'];
const { NFOLD_CT_PARTS, NFOLD_CT_SCANNERS, NFOLD_VOXELS, NFOLD_SEED, NFOLD_FOLDER } = process.env;
const VOXELS = Number(NFOLD_VOXELS ?? 240);
const SEED = Number(NFOLD_SEED ?? 1);
const SCANNERS = NFOLD_CT_SCANNERS?.split(',') ?? Object.keys(scanners);
const PARTS =
  NFOLD_CT_PARTS?.split(',') ??
  (hasReferenceData
    ? DESIGNED.map((name) => referencePath('parts', 'coarse', `${name}.step`))
    : ['1', '2', '3', '4']);
/** In voxels: how far a triangle may leave its face, the largest fillet, and how near a found face is to its true one. */
const DEFLECTION = 0.003;
const LARGEST_FILLET = 8;
const NEAR = 1;
/** A command that takes longer, in milliseconds, has hung. */
const PATIENCE = 600_000;

async function loadPart(source) {
  if (/^\d+$/.test(source))
    return { ...(await randomPart(Number(source))), name: `random-${source}` };
  const bytes = readFileSync(source);
  const { size } = partOf(await readStepBytes(bytes, { mesh: true }));
  const brep = await readStepBytes(bytes, { mesh: (DEFLECTION * size) / VOXELS });
  return { ...partOf(brep), name: basename(source, extname(source)) };
}

const radiusOf = ({ radius, minorRadius }) => minorRadius ?? radius;

/** The true radius of the part's face that a found cylinder or torus lies on; undefined if there is none. */
function trueRadiusOf(copy, { brep }, { pose, voxel: [pitch] }) {
  const distance = signedDistanceTo(copy);
  const errorOf = (radius) => Math.abs(radius - radiusOf(copy));
  const liesOn = ({ geometry, samples }) =>
    geometry.type === copy.type &&
    errorOf(radiusOf(geometry)) < Math.max(NEAR * pitch, radiusOf(geometry) / 3) &&
    median(samples.map((point) => Math.abs(distance(...movePoint(pose, point))))) < NEAR * pitch;
  const radii = brep.faces.filter(liesOn).map(({ geometry }) => radiusOf(geometry));
  return radii.sort((a, b) => errorOf(a) - errorOf(b))[0];
}

/** The number of false fillets, and each true cylinder's error and stated uncertainty in voxels. */
function judgeRadii({ primitives }, part, volume) {
  const [pitch] = volume.voxel;
  const radii = [];
  let falseFillets = 0;
  for (const { type, radius, uncertainty, copies } of primitives) {
    if (type !== 'cylinder' && type !== 'torus') continue;
    const truths = copies.map((copy) => trueRadiusOf({ ...copy, type }, part, volume));
    if (type === 'torus' || radius < LARGEST_FILLET * pitch)
      falseFillets += truths.filter((truth) => truth === undefined).length;
    const truth = truths.find(Boolean);
    if (type === 'cylinder' && truth)
      radii.push({
        error: Math.abs(radius - truth) / pitch,
        stated: (uncertainty.radius ?? 0) / pitch,
      });
  }
  return { falseFillets, radii };
}

function measure(part, scanner, folder) {
  const stem = join(folder, `${part.name}-${scanner}-${SEED}`);
  const volume = scanPart(part, { voxels: VOXELS, seed: SEED, ...scanners[scanner] });
  writeFileSync(`${stem}.nrrd`, Buffer.concat(toNrrd(volume)));
  const started = performance.now();
  const { status, signal, stdout } = spawnSync(
    process.execPath,
    [launcher, 'reconstruct', `${stem}.nrrd`, '-o', `${stem}.step`, '--json'],
    { encoding: 'utf8', maxBuffer: 2 ** 30, timeout: PATIENCE },
  );
  const known = { scanner, ms: performance.now() - started, trueFaces: part.faces.length };
  if (status !== 0) {
    console.error(`  ${part.name} ended with ${signal ?? `status ${status}`}`);
    return { ...known, solid: false, faces: 0, falseFillets: 0, radii: [] };
  }
  writeFileSync(`${stem}.json`, stdout);
  const result = JSON.parse(stdout);
  const [{ solids, faces }] = result.exports;
  return { ...known, solid: solids === 1, faces, ...judgeRadii(result, part, volume) };
}

const total = (outcomes, field) => sumOf(outcomes, (outcome) => Number(outcome[field]));

function describe(outcomes) {
  const radii = outcomes.flatMap(({ radii }) => radii);
  const usual = (field) => median(radii.map((radius) => radius[field])).toFixed(3);
  const covered = radii.filter(({ error, stated }) => error <= 3 * stated).length;
  return (
    `${total(outcomes, 'solid')} of ${outcomes.length} solid; ` +
    `${total(outcomes, 'faces')} faces for ${total(outcomes, 'trueFaces')}; ` +
    `false fillets ${total(outcomes, 'falseFillets')}; ` +
    (radii.length > 0
      ? `radii ${usual('error')} voxel off, stated ${usual('stated')}, ${covered} of ${radii.length} within 3 times that`
      : 'no cylinder found')
  );
}

async function measureAll(folder) {
  mkdirSync(folder, { recursive: true });
  const outcomes = [];
  for (const source of PARTS) {
    const part = await loadPart(source);
    for (const scanner of SCANNERS) {
      outcomes.push(measure(part, scanner, folder));
      console.error(`  ${part.name}, ${scanner}: ${describe(outcomes.slice(-1))}`);
    }
  }
  return outcomes;
}

export async function run() {
  if (
    !Number.isInteger(SEED) ||
    !(VOXELS >= 16) ||
    !SCANNERS.every((name) => Object.hasOwn(scanners, name))
  ) {
    throw new Error(
      'NFOLD_SEED must be a whole number, NFOLD_VOXELS at least 16, and NFOLD_CT_SCANNERS among ' +
        `${Object.keys(scanners).join(', ')}.`,
    );
  }
  const all = await (NFOLD_FOLDER ? measureAll(NFOLD_FOLDER) : inScratchFolder(measureAll));
  const groups = [...Map.groupBy(all, ({ scanner }) => scanner)];
  const [[, baseline]] = groups;
  return groups.map(([scanner, outcomes]) => ({
    name: `${outcomes.length} parts of ${VOXELS} voxels, ${scanner} scanner`,
    ratio: total(outcomes, 'ms') / total(baseline, 'ms'),
    limit: 3,
    accuracy: describe(outcomes),
    accurate: outcomes.every(({ solid }) => solid) && total(outcomes, 'falseFillets') === 0,
  }));
}
