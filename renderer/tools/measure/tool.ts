/** The Measure step: dimensions and tolerances of picked faces, and a quick distance between two points. */
import { FileInput, FileOutput, RulerDimensionLine } from '@lucide/vue';
import { fileTypes } from '../../../shared/api.ts';
import { activeScan, perform } from '../../state/application.ts';
import { canEdit } from '../../state/editing.ts';
import { notify } from '../../state/notices.ts';
import { cloud, result } from '../../state/scene.ts';
import type { Tool } from '../../state/tools.ts';
import { step } from '../../state/workflow.ts';
import { chooseFilesToOpen, writeChosenFile } from '../files/choose.ts';
import { withoutExtension } from '../files/paths.ts';
import MeasurementLabels from './MeasurementLabels.vue';
import { asked } from './measurements.ts';
import MeasurementTable from './MeasurementTable.vue';
import MeasureOffers from './MeasureOffers.vue';
import { rulerStrokes, ruling } from './ruler.ts';
import RulerLabel from './RulerLabel.vue';

const types = fileTypes.measurements;

async function openList(): Promise<void> {
  const [path] = await chooseFilesToOpen({ title: 'Open a list of measurements', types });
  if (!path) return;
  await perform('openMeasurements', { scanId: activeScan.value!.id, path });
  step.value = 'measure';
}

async function saveList(): Promise<void> {
  const { id: scanId, name: scanName } = activeScan.value!;
  const name = `${withoutExtension(scanName)}-measurements.json`;
  const written = await writeChosenFile(
    { title: 'Save the list of measurements', types, name },
    (path, overwrite) => perform('saveMeasurements', { scanId, path, overwrite }),
  );
  if (written) notify('good', `Saved ${written}`);
}

export const tool: Tool = {
  commands: [
    {
      id: 'pointDistance',
      title: 'Measure from point to point',
      label: 'Point to point',
      icon: RulerDimensionLine,
      menu: 'View',
      bar: 'measure',
      order: 540,
      shortcuts: ['R'],
      enabled: () => !!cloud.value,
      checked: () => ruling.value,
      run: () => (ruling.value = !ruling.value),
    },
    {
      id: 'leaveRuler',
      title: 'Finish',
      icon: RulerDimensionLine,
      order: 541,
      shortcuts: ['Escape'],
      enabled: () => ruling.value,
      run: () => (ruling.value = false),
    },
    {
      id: 'openMeasurements',
      title: 'Open measurements…',
      label: 'Open list',
      icon: FileInput,
      menu: 'File',
      bar: 'measure',
      order: 560,
      hint: () => 'Add the measurements of a file',
      enabled: () => canEdit.value && !!result.value,
      run: openList,
    },
    {
      id: 'saveMeasurements',
      title: 'Save measurements…',
      label: 'Save list',
      icon: FileOutput,
      menu: 'File',
      bar: 'measure',
      order: 561,
      hint: () => 'Save the list for other parts, here or with --measure',
      enabled: () => canEdit.value && asked.value.length > 0,
      run: saveList,
    },
  ],
  panels: [
    { place: 'right', order: 10, steps: ['measure'], component: MeasureOffers },
    { place: 'right', order: 20, steps: ['measure'], component: MeasurementTable },
    { place: 'view', order: -6, steps: ['measure'], component: MeasurementLabels },
    { place: 'view', order: -4, component: RulerLabel },
  ],
  strokes: rulerStrokes,
};
