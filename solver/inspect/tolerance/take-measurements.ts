/** Takes a model's measurements on a fitted scan, and judges each against its limits. */
import { counted } from '../../../shared/counted.ts';
import { InputError } from '../../../shared/errors.ts';
import {
  hasLimits,
  limitsOf,
  type Measurement,
  type MeasurementType,
  type TakenMeasurement,
} from '../../../shared/measurement.ts';
import { describeOperand, type Model, type Operand } from '../../../shared/model.ts';
import type { FittedScan } from '../../../shared/operations.ts';
import type { FitResult, FittedPrimitive } from '../../../shared/result.ts';
import { surfaceOf, surfacesByLabel } from '../../geometry/surfaces/index.ts';
import type { Surface } from '../../geometry/surface.ts';
import { pick, thinned } from '../../math/sampling.ts';
import { sumOf } from '../../math/statistics.ts';
import { segmentOf } from '../../scan/points/segments.ts';
import { ctErrors } from '../faces/ct-errors.ts';
import { findFlaws } from '../faces/flaws.ts';
import { Freedom } from '../faces/freedom.ts';
import { labelOf, Unscanned } from '../faces/operands.ts';
import { OwnFaces } from '../faces/own-faces.ts';
import { extract, type Extraction } from './extraction.ts';
import type { Feature, Gauge } from './feature.ts';
import { cylindricity, flatness, roundness, straightness } from './form.ts';
import { position, profile } from './location.ts';
import { parallelism, perpendicularity } from './orientation.ts';
import { runout } from './runout.ts';
import { angle, diameter, distance } from './sizes.ts';
import { isLocated, truePlaces } from './true-places.ts';

// prettier-ignore
const gauges: Record<MeasurementType, Gauge> = {
  diameter, distance, angle, straightness, flatness, roundness, cylindricity,
  parallelism, perpendicularity, position, runout, profile,
};

interface Bench {
  scan: FittedScan;
  /** Names the faces: the nominal's model, which has those that the scan lacks too, or else the result. */
  named: Model;
  own: OwnFaces;
  fitted: Map<number, Surface>;
  /** The true places that were found so far, by the id of the primitive that was measured. */
  places: Map<string, Map<number, Surface>>;
  motions: Freedom;
  flaws(): Map<number, number[]>;
}

/** What was done to the faces of one measurement. */
interface Log {
  notes: Set<string>;
  extractions: Extraction[];
}

/** Where the fitted model puts each face, for a measurement of the one with this label. */
function placesFor(
  label: number,
  { scan, own, fitted, places }: Bench,
  margin: number,
): Map<number, Surface> {
  const primitive = primitiveOf(label, scan.result);
  const known =
    places.get(primitive.id) ??
    truePlaces(scan, primitive, (each) => own.of(each, fitted.get(each)!, margin));
  places.set(primitive.id, known);
  return known;
}

function primitiveOf(label: number, { primitives }: FitResult): FittedPrimitive {
  return primitives.find(({ copies }) => copies.some((copy) => copy.label === label))!;
}

function featureOf(operand: Operand, bench: Bench, asked: Measurement, log: Log): Feature {
  const { scan } = bench;
  const name = describeOperand(operand);
  const label = labelOf(operand, bench.named, scan.result.dimension);
  const start = bench.fitted.get(label);
  const face = start && bench.own.of(label, start, asked.margin ?? 0);
  if (!face) throw new Unscanned(operand);
  if (face.narrow)
    log.notes.add(`"${name}" is too narrow for the margin, so all its points count.`);
  const nominal = scan.result.nominal?.faces?.find((each) => each.label === label);
  let extraction: Extraction | undefined;
  const extracted = (): Float64Array => {
    if (extraction) return extraction.positions;
    const flaws = pick(scan.cloud.positions, bench.flaws().get(label) ?? []);
    const all = new Float64Array(face.positions.length + flaws.length);
    all.set(face.positions);
    all.set(flaws, face.positions.length);
    if (flaws.length > 0) {
      const count = counted(flaws.length / 3, 'point');
      log.notes.add(`With a dent or bump of ${count} in "${name}", which the fit left out.`);
    }
    extraction = extract(all, face.surface, asked.filter);
    log.extractions.push(extraction);
    return extraction.positions;
  };
  const ideal = (
    nominal && !('knots' in nominal.geometry) ? surfaceOf(nominal.geometry) : start
  ).anchoredAt(face.surface.point);
  return {
    ...face,
    name,
    ideal,
    located: !!nominal || isLocated(primitiveOf(label, scan.result), scan.result),
    extracted,
  };
}

type Outcome = Omit<TakenMeasurement, keyof Measurement | 'unit'>;

function take(measurement: Measurement, bench: Bench): Outcome {
  const { type, of, datums = [], filter } = measurement;
  const log: Log = { notes: new Set(), extractions: [] };
  const feature = (operand: Operand): Feature => featureOf(operand, bench, measurement, log);
  const task = { measurement, faces: of.map(feature), datums: datums.map(feature) };
  const labels = [...task.faces, ...task.datums].map(({ label }) => label);
  if (new Set(labels).size < labels.length) throw new InputError('it names one face twice');
  const { nominal, volume } = bench.scan.result;
  if (!nominal && (type === 'position' || type === 'profile')) {
    const places = placesFor(labels[0], bench, measurement.margin ?? 0);
    for (const face of [...task.faces, ...task.datums])
      face.ideal = (places.get(face.label) ?? face.ideal).anchoredAt(face.surface.point);
    log.notes.add('With no nominal, the true place is that of the fitted model.');
  }
  const { value, uncertainty, note } = gauges[type]({ ...task, motions: bench.motions });
  if (!Number.isFinite(value)) throw new InputError('its points do not determine it');

  const { notes, extractions } = log;
  if (note) notes.add(note);
  if (filter && extractions.length > 0) notes.add(`Gaussian filter, cut-off ${filter} mm.`);
  // The centres of sections average the noise away.
  const ofAxis = type === 'straightness' && task.faces[0].surface.hasAxis;
  const noiseZone = ofAxis ? 0 : Math.max(0, ...extractions.map((each) => each.noiseZone ?? 0));
  const mostlyNoise = noiseZone > value / 2;
  if (mostlyNoise)
    notes.add(`Mostly noise: ${filter ? 'a longer' : 'a'} filter would show the form.`);
  // No number of points averages away the error that they share. What it does to an angle is not known.
  const { bias } = ctErrors(volume);
  const [least, most] = limitsOf(measurement);
  return {
    value,
    ...(uncertainty !== undefined &&
      !(bias > 0 && type === 'angle') && { uncertainty: Math.hypot(uncertainty, bias) }),
    ...(hasLimits(measurement) && { verdict: value >= least && value <= most ? 'pass' : 'fail' }),
    points: sumOf(task.faces, ({ positions }) => positions.length / 3),
    ...(noiseZone > 0 && { noiseZone }),
    ...(mostlyNoise && { mostlyNoise }),
    ...(notes.size > 0 && { note: [...notes].join(' ') }),
  };
}

/**
 * One that cannot be taken has an `error` and, if it has limits, fails. `named` is the model whose ids they use.
 */
export function takeMeasurements(
  scan: FittedScan,
  measurements: Measurement[],
  named: Model = scan.result,
): TakenMeasurement[] {
  const { cloud, labels, result } = scan;
  const { margin } = ctErrors(result.volume);
  const { centroid, spread } = segmentOf(thinned(cloud.positions, 5000));
  // A point that the user left without a label is meant to be left out.
  let flaws = result.nominal || result.findings ? undefined : new Map<number, number[]>();
  const bench: Bench = {
    scan,
    named,
    own: new OwnFaces(cloud, labels),
    fitted: surfacesByLabel(result),
    places: new Map(),
    motions: Freedom.whole(result.dimension, centroid, spread),
    flaws: () => (flaws ??= findFlaws(scan)),
  };
  return measurements.map((given) => {
    const measurement = { ...(margin > 0 && { margin }), ...given };
    const stated = {
      ...given,
      ...measurement,
      unit: given.type === 'angle' ? 'degrees' : 'mm',
    } as const;
    try {
      if (result.status !== 'converged') throw new InputError('the fit gave no usable result');
      return { ...stated, ...take(measurement, bench) };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return {
        ...stated,
        ...(hasLimits(given) && { verdict: 'fail' }),
        error: `The ${given.type} "${given.id}" cannot be measured: ${error.message}.`,
        ...(error instanceof Unscanned && { unscanned: true }),
      };
    }
  });
}
