import { describeSewing } from '../../../shared/describe-sewing.ts';
import type { ExportOutcome } from '../../../shared/operations.ts';
import { project } from '../../state/application.ts';
import { call } from '../../state/client.ts';
import { doubt } from '../../state/doubt.ts';
import { notify } from '../../state/notices.ts';
import { fit, scene } from '../../state/scene.ts';
import { writeChosenFile } from '../files/choose.ts';
import { withoutExtension } from '../files/paths.ts';
import { solid } from '../solid/building.ts';
import { chosenOptions, format } from './choice.ts';

/** Keep a table from taking the scan's own name. */
const suffixOf = ({ content, type }: typeof format.value): string =>
  content === 'points' ? '-deviations' : type.extensions[0] === 'csv' ? '-dimensions' : '';

function announce(path: string, { contents, warnings }: ExportOutcome): void {
  const shape = contents && 'solids' in contents ? contents : undefined;
  const lines = [
    `Exported ${path}`,
    contents?.description ?? [],
    describeSewing(shape ?? {}),
  ].flat();
  // The solid's summary, if it is on show, already lists the solid's warnings.
  const news = warnings.filter((warning) => !solid.value?.warnings.includes(warning));
  if (news.length > 0) notify('warning', news.join('\n'));
  const caveat = shape && doubt.value ? [`Check the model: ${doubt.value}.`] : [];
  notify(
    shape?.solids === 0 || caveat.length > 0 ? 'warning' : 'good',
    [...lines, ...caveat].join('\n'),
  );
}

/** Asks for a file, and writes the chosen format to it. */
export async function writeExport(): Promise<void> {
  const { type } = format.value;
  const { scans, name: projectName } = project.value!;
  const source = scans.length > 1 ? scene.value!.scan.name : projectName;
  const name = `${withoutExtension(source)}${suffixOf(format.value)}.${type.extensions[0]}`;
  let outcome: ExportOutcome | undefined;
  const written = await writeChosenFile(
    { title: `Export ${type.name}`, types: [type], name },
    async (path, overwrite) => {
      outcome = await call('export', { ...chosenOptions(), fitId: fit.value!.id, path, overwrite });
    },
  );
  if (written && outcome) announce(written, outcome);
}
