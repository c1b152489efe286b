/** Saves two projects in turn to the path it is given, and says when each save is complete. */
import { saveProject } from '../../main/project/save-project.ts';
import { circleProject } from './sample-project.ts';

const projects = [circleProject(20_000, 'even'), circleProject(30_000, 'odd')];
for (let count = 0; process.connected; count++) {
  await saveProject(process.argv[2], projects[count % 2]);
  process.send(count);
}
