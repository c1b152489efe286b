/** Analysing a STEP file should cost less than the kernel's reading of it, and grow about linearly. */
import { readFileSync } from 'node:fs';
import { findCongruences } from '../../solver/regularity/congruence/find-congruences.ts';
import { describeShape } from '../../solver/formats/step/describe-shape.ts';
import { findSymmetries } from '../../solver/regularity/cad/find-symmetries.ts';
import { holeGrid, openCascade, stepOf, tally } from '../support/step-solids.ts';
import { hasReferenceData, referencePath } from '../support/reference-data.ts';

const GROWTH_LIMIT = 20;

/** In seconds of processor time, which other work on the machine does not inflate. */
function timed(work) {
  const before = process.cpuUsage();
  const value = work();
  const { user, system } = process.cpuUsage(before);
  return [value, (user + system) / 1e6];
}

function measure(bytes) {
  openCascade.FS.writeFile('/bench.step', bytes);
  const reader = new openCascade.STEPControl_Reader();
  const [shape, read] = timed(() => {
    reader.ReadFile('/bench.step');
    reader.TransferRoots();
    return reader.OneShape();
  });
  const [brep, faces] = timed(() => describeShape(openCascade, shape));
  // Each analysis has its own copy, so that neither finds the maximal faces ready.
  const [{ symmetries }, symmetry] = timed(() => findSymmetries({ ...brep }));
  const [{ groups }, congruence] = timed(() => findCongruences({ ...brep }));
  return { symmetries, groups, read, faces, symmetry, congruence };
}

function rowsOf(name, measured, accuracy, accurate) {
  const seconds = (stage) => `${measured[stage].toFixed(2)} s`;
  return ['symmetry', 'congruence'].map((stage) => ({
    name: `${name}: ${stage} (${seconds(stage)}) / the kernel's read (${seconds('read')}); describing the faces ${seconds('faces')}`,
    ratio: measured[stage] / measured.read,
    limit: 1,
    accuracy,
    accurate,
  }));
}

export async function run() {
  const rows = [];
  // Compiles the kernel's and our own code before anything is timed.
  measure(await stepOf(holeGrid(20, 10)));
  if (hasReferenceData) {
    const measured = measure(readFileSync(referencePath('step', '11752.stp')));
    const { coverage } = measured.symmetries[0];
    rows.push(
      ...rowsOf(
        '11752.stp',
        measured,
        `best symmetry covers ${coverage.toFixed(3)}`,
        coverage > 0.99,
      ),
    );
  }
  const small = measure(await stepOf(holeGrid(40, 25)));
  const large = measure(await stepOf(holeGrid(125, 80)));
  const { mirror, 2: axes } = tally(large.symmetries);
  const holes = Math.max(...large.groups.map(({ members }) => members.length));
  const accuracy = `${mirror} mirrors, ${axes} axes, a group of ${holes}`;
  const accurate = mirror === 3 && axes === 3 && holes === 10_000;
  rows.push(...rowsOf('10,000 holes', large, accuracy, accurate));
  for (const stage of ['symmetry', 'congruence']) {
    const [few, many] = [small, large].map((measured) => measured.faces + measured[stage]);
    rows.push({
      name: `describing and ${stage}: 10,000 holes (${many.toFixed(2)} s) / 1,000 (${few.toFixed(2)} s)`,
      ratio: many / few,
      limit: GROWTH_LIMIT,
      accuracy,
      accurate,
    });
  }
  return rows;
}
