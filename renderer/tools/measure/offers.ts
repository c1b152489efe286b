/** The measurements that apply to the selected faces, and the datums that they would be taken from. */
import { computed, shallowRef, watch } from 'vue';
import {
  measurementTypes,
  type Measurement,
  type MeasurementType,
} from '../../../shared/measurement.ts';
import { chosenLabels } from '../../state/editing.ts';
import { cloud, result } from '../../state/scene.ts';
import {
  asked,
  changeMeasurements,
  faceOf,
  measurableFaces,
  opened,
  type Face,
} from './measurements.ts';

export const DATUM_NAMES = ['A', 'B', 'C'];

const DIRECTED = ['line', 'plane', 'cylinder', 'cone', 'torus'];

interface Rule {
  /** The types of face that it suits; without them, any. */
  suits?: string[];
  /** It is taken on each selected face alone, unless it is of a `pair` or of `all` together. */
  of?: 'pair' | 'all';
  /** The least and the most datums that it takes. */
  datums?: [number, number];
}

export const rules: Record<MeasurementType, Rule> = {
  diameter: { suits: ['circle', 'cylinder', 'sphere'] },
  distance: { of: 'pair' },
  angle: { of: 'pair', suits: DIRECTED },
  straightness: { suits: ['line', 'cylinder', 'cone'] },
  flatness: { suits: ['plane'] },
  roundness: { suits: ['circle', 'sphere', 'cylinder', 'cone'] },
  cylindricity: { suits: ['cylinder'] },
  parallelism: { suits: DIRECTED, datums: [1, 1] },
  perpendicularity: { suits: DIRECTED, datums: [1, 1] },
  position: { of: 'all', datums: [1, 3] },
  runout: { suits: ['circle', 'cylinder', 'cone', 'plane'], datums: [1, 2] },
  profile: { of: 'all', datums: [0, 3] },
};

const facesWith = (labels: (number | undefined)[]): Face[] =>
  labels.flatMap((label) => measurableFaces.value.filter((face) => face.label === label));

export const chosenFaces = computed(() => facesWith(chosenLabels.value));

/** The labels that the user has made datums. Until then they are those of the last measurement with any. */
const chosenDatums = shallowRef<(number | undefined)[]>();
watch([cloud, () => result.value?.nominal?.matrix.join()], () => (chosenDatums.value = undefined));

/** By their letters; a letter may have none. */
export const datums = computed(() => {
  const last = asked.value.findLast((each) => each.datums?.length)?.datums ?? [];
  const labels = chosenDatums.value ?? last.map((operand) => faceOf(operand)?.label);
  return DATUM_NAMES.map((_, at) => facesWith([labels[at]]).at(0));
});

/** Makes the selected face this datum or, if it is already, no datum. */
export function toggleDatum(at: number): void {
  const [{ label }] = chosenFaces.value;
  const labels = datums.value.map((face) => face?.label);
  const others = labels.map((each) => (each === label ? undefined : each));
  chosenDatums.value = labels[at] === label ? others : others.with(at, label);
}

function datumsFor(type: MeasurementType): Face[] {
  return datums.value
    .flatMap((face) => (face && !chosenFaces.value.includes(face) ? face : []))
    .slice(0, rules[type].datums?.[1] ?? 0);
}

export const offers = computed(() =>
  measurementTypes
    .filter((type) => {
      const { suits, of } = rules[type];
      const faces = chosenFaces.value;
      const counted = of === 'pair' ? faces.length === 2 : faces.length > 0;
      return counted && faces.every((face) => suits?.includes(face.type) ?? true);
    })
    .map((type) => ({ type, lacksDatum: datumsFor(type).length < (rules[type].datums?.[0] ?? 0) })),
);

function nominalDiameter({ label }: Face): number | undefined {
  const geometry = result.value?.nominal?.faces?.find((face) => face.label === label)?.geometry;
  return geometry && 'radius' in geometry ? Number((2 * geometry.radius).toFixed(4)) : undefined;
}

/** Adds the measurement of the selected faces, and opens it for its limits. */
export function measure(type: MeasurementType): Promise<unknown> {
  const groups = rules[type].of ? [chosenFaces.value] : chosenFaces.value.map((face) => [face]);
  const from = datumsFor(type).map(({ operand }) => operand);
  return changeMeasurements((present) => {
    const ids = new Set(present.map(({ id }) => id));
    const added = groups.map((faces): Measurement => {
      const names =
        faces.length > 2 ? `${faces.length} faces` : faces.map(({ name }) => name).join('–');
      let id = `${names} ${type}`;
      for (let number = 2; ids.has(id); number++) id = `${names} ${type} ${number}`;
      ids.add(id);
      return {
        id,
        type,
        of: faces.map(({ operand }) => operand),
        datums: from.length > 0 ? from : undefined,
        nominal: type === 'diameter' ? nominalDiameter(faces[0]) : undefined,
      };
    });
    opened.value = added[0].id;
    return [...present, ...added];
  });
}
