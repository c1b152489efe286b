/** From a constraint edit's request to its refit's figures, through the real routes and solver. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createHandler } from '../../main/application/handler.ts';
import { Session } from '../../main/application/session.ts';
import { forkSolver } from '../../main/jobs/solver-process.ts';
import { EMPTY_PROJECT, storeScan, withModel, withScan } from '../../main/project/project.ts';
import { examples } from '../../resources/examples/index.ts';
import { currentFit } from '../../shared/project.ts';

const POINTS = 1_000_000;
const EDITS = 9;
/** An answer within this long feels immediate. */
const IMMEDIATE_MILLISECONDS = 100;
/** Where the refit is taken to have kept up with its polish: rms, as a share. */
const AGREEMENT = 0.05;

async function measure({ id, generate }, session) {
  const handler = createHandler(session, { assets: import.meta.dirname });
  const call = async (name, request) => {
    const options = { method: 'POST', body: JSON.stringify(request) };
    return (await handler(new Request(`nfold://app/api/${name}`, options))).json();
  };
  const resultOf = ({ project }) => call('result', { fitId: currentFit(project.scans[0]).id });

  const { cloud, labels, model, truth } = generate({ density: POINTS / generate().labels.length });
  const bare = storeScan(id, { kind: 'points', cloud, labels, warnings: [] });
  const scanId = bare.id;
  session.replace(withScan(EMPTY_PROJECT, withModel(bare, id, model)));
  await call('fit', { scanId });
  await call('prepareEdits', { scanId });

  const round = truth.primitives.find(({ radius }) => radius);
  const [refits, polishes] = [[], []];
  let accurate = true;
  for (let count = 0; count < EDITS; count++) {
    const value = round.radius + 1e-4 * count;
    const edit = { kind: 'constrain', constraints: [{ type: 'radius', of: [round.id], value }] };
    const began = performance.now();
    const state = await call('edit', { scanId, edit });
    const quick = await resultOf(state);
    refits.push(performance.now() - began);
    const polished = await resultOf(await call('state', { after: state.revision }));
    polishes.push(performance.now() - began);
    const { radius } = quick.primitives.find((primitive) => primitive.id === round.id);
    accurate &&=
      Math.abs(radius - value) < 1e-8 &&
      polished.status === 'converged' &&
      !polished.provisional &&
      Math.abs(quick.rms / polished.rms - 1) < AGREEMENT;
  }
  const [refit, polish] = [refits, polishes].map((all) => all.sort((a, b) => a - b)[EDITS >> 1]);
  return {
    name: `${id}, 1,000,000 points: median refit (${refit.toFixed(0)} ms; polished after ${polish.toFixed(0)} ms) / ${IMMEDIATE_MILLISECONDS} ms`,
    ratio: refit / IMMEDIATE_MILLISECONDS,
    limit: 1,
    accuracy: `radius held; rms within ${100 * AGREEMENT}% of the polish's`,
    accurate,
  };
}

export async function run() {
  const memory = mkdtempSync(join(tmpdir(), 'nfold-bench-'));
  const session = new Session(forkSolver, memory);
  const rows = [];
  try {
    for (const example of examples) rows.push(await measure(example, session));
  } finally {
    await session.close({ discard: true });
    rmSync(memory, { recursive: true, force: true });
  }
  return rows;
}
