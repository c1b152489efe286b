/** The active scan's measurements: what is asked, what was found, and how the list is changed. */
import { computed, ref, watch } from 'vue';
import { excessOf, type Measurement, type TakenMeasurement } from '../../../shared/measurement.ts';
import { describeOperand, type Operand } from '../../../shared/model.ts';
import { formatFixed, formatTabled } from '../../controls/quantity.ts';
import { activeScan, perform } from '../../state/application.ts';
import { pendingEdits, sceneCaughtUp } from '../../state/editing.ts';
import { reportError } from '../../state/notices.ts';
import { unit } from '../../state/preferences.ts';
import { cloud, result, scene } from '../../state/scene.ts';

export interface Face {
  label: number;
  operand: Operand;
  name: string;
  type: string;
}

export const measurableFaces = computed(() =>
  (result.value?.primitives ?? []).flatMap(({ id, type, copies }) =>
    copies.map(({ label, copy }): Face => {
      const operand = copy.some(Boolean) ? { id, copy } : id;
      return { label, operand, name: describeOperand(operand), type };
    }),
  ),
);
const byName = computed(() => new Map(measurableFaces.value.map((face) => [face.name, face])));

/** A base copy may be named with its indices, or without. */
export function faceOf(operand: Operand): Face | undefined {
  const name = describeOperand(operand).replaceAll(/\s+(?=[\d\]-]*[\],])/g, '');
  return byName.value.get(name) ?? byName.value.get(name.replace(/\[0(,0)*\]$/, ''));
}

export const asked = computed(() => scene.value?.model?.measurements ?? []);

export interface Row {
  measurement: Measurement;
  /** Absent while the fit is polished. */
  taken?: TakenMeasurement;
}

/** Failures come first, the worst at the top, and then those that could not be taken. */
export const rows = computed(() => {
  const answers = new Map(result.value?.measurements?.map((each) => [each.id, each]));
  const urgency = ({ taken }: Row): number =>
    taken?.verdict === 'fail' ? 1 + excessOf(taken) : taken?.error ? 0.5 : 0;
  return asked.value
    .map((measurement): Row => ({ measurement, taken: answers.get(measurement.id) }))
    .sort((a, b) => urgency(b) - urgency(a));
});

/** The id of the measurement whose fields are shown. */
export const opened = ref<string>();
watch(cloud, () => (opened.value = undefined));

export function figureOf(value: number, { type }: Measurement): string {
  return type === 'angle' ? `${formatFixed(value, 3)}°` : formatTabled(value, unit.value);
}

export function valueOf({ measurement, taken }: Row): string {
  if (!taken) return '…';
  return taken.value === undefined ? 'none' : figureOf(taken.value, measurement);
}

let changing: Promise<unknown> = Promise.resolve();

/** One undo step. Each change starts from the list that the one before it left. */
export function changeMeasurements(
  change: (present: Measurement[]) => Measurement[],
): Promise<unknown> {
  const scanId = activeScan.value!.id;
  pendingEdits.value++;
  changing = changing
    .then(async () => {
      if (scanId !== scene.value?.scan.id) return;
      await perform('measure', { scanId, measurements: change(asked.value) });
      await sceneCaughtUp();
    })
    .catch(reportError)
    .finally(() => pendingEdits.value--);
  return changing;
}
