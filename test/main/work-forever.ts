/**
 * An application that edits and saves until it is killed. Each edit names the model by a rising
 * number. It prints what it has promised so far: the last edit saved, and the last one copied.
 */
import { writeSync } from 'node:fs';
import { openFiles } from '../../main/application/open.ts';
import { save } from '../../main/application/save.ts';
import { Session } from '../../main/application/session.ts';
import { forkSolver } from '../../main/jobs/solver-process.ts';
import { withModel, withScan } from '../../main/project/project.ts';

const [path, memory] = process.argv.slice(2);
const session = new Session(forkSolver, memory);
await openFiles(session, { paths: [path] });
const [scan] = session.project.scans;
const first = Number(scan.model.name);
const promised = { saved: first, copied: first };
for (let edit = first + 1; edit < first + 10_000; edit++) {
  writeSync(1, `${JSON.stringify(promised)}\n`);
  session.edit('Edit', withScan(session.project, withModel(scan, `${edit}`, scan.model.model)));
  if (edit % 3 === 0) {
    await save(session, {});
    promised.saved = edit;
  } else {
    await session.recovery.flush();
    promised.copied = edit;
  }
}
