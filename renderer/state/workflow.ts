/** The steps from a scan to its export. A step only chooses which tools are at hand. */
import { computed, ref, watch } from 'vue';
import { currentFit } from '../../shared/project.ts';
import { activeScan } from './application.ts';
import { doubt } from './doubt.ts';
import { result } from './scene.ts';

export const steps = [
  { id: 'scan', title: 'Scan', purpose: 'Check the scan and its surface' },
  { id: 'section', title: 'Section', purpose: 'Optional: cut a 2D profile from a 3D scan' },
  { id: 'model', title: 'Model', purpose: 'Find primitives, symmetries and constraints' },
  { id: 'fit', title: 'Fit', purpose: 'Judge the deviations and dimensions' },
  {
    id: 'measure',
    title: 'Measure',
    purpose: 'Take dimensions and tolerances, and judge the part',
  },
  { id: 'export', title: 'Export', purpose: 'Write the geometry for CAD' },
] as const;
export type Step = (typeof steps)[number]['id'];

export const step = ref<Step>('scan');

export const stepsDone = computed((): Record<Step, boolean> => {
  const scan = activeScan.value;
  return {
    scan: !!scan,
    section: scan?.cloud.dimension === 2,
    model: !!scan?.model,
    fit: !!scan && currentFit(scan)?.status === 'converged' && !doubt.value,
    measure: result.value?.verdict === 'pass',
    export: false,
  };
});

watch(
  () => activeScan.value?.id,
  () => {
    const scan = activeScan.value;
    step.value = scan?.kind === 'volume' && !scan.model && !scan.section ? 'scan' : 'model';
  },
  { flush: 'sync' },
);
