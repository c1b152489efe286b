/** The lines, arcs and splines of a DXF's model space, in millimetres, with its blocks placed. */
import { InputError } from '../../../shared/errors.ts';
import { limits } from '../../../shared/limits.ts';
import type { UnitOptions } from '../../../shared/operations.ts';
import type { ScanScale } from '../../../shared/scan.ts';
import {
  DEGREE,
  add,
  addScaled,
  cross,
  dot,
  norm,
  scale,
  subtract,
  type Vector,
} from '../../../shared/vector.ts';
import { withInputFile } from '../common/file.ts';
import { quoted } from '../common/text.ts';
import { scalingOf, unitOfLength, type StatedUnits } from '../common/units.ts';
import { TILTED, sideOf, strokesOf, type Entity, type Stroke } from './entities.ts';
import { numberOf, readRecords, textOf, toNumber, type DxfRecord } from './records.ts';

export interface Strokes {
  strokes: Stroke[];
  scale: ScanScale;
  /** Names whatever was left out. */
  warnings: string[];
}

/** The millimetres in a drawing's unit, by the value of $INSUNITS. */
const UNITS = [
  0, 25.4, 304.8, 1_609_344, 1, 10, 1000, 1e6, 2.54e-5, 0.0254, 914.4, 1e-7, 1e-6, 1e-3, 100, 1e4,
  1e5,
];
const NOT_THE_PART = /^(SYMMETRY|DEFPOINTS|CENT(ER|RE)[ _-]?(LINES?|MARKS?)?)$/;
const CONSTRUCTION_LINE = /CENTER|DASHDOT|PHANTOM|ISO0[48]W/;
const DEEPEST_BLOCK = 32;

/** Where a block's origin and unit vectors land. */
interface Placing {
  origin: Vector;
  x: Vector;
  y: Vector;
}

interface Contents {
  header?: DxfRecord;
  layers: Map<string, DxfRecord>;
  blocks: Map<string, { base: Vector; entities: Entity[] }>;
  entities: Entity[];
}

function sortRecords(records: DxfRecord[]): Contents {
  const contents: Contents = { layers: new Map(), blocks: new Map(), entities: [] };
  let target: Entity[] | undefined;
  for (const record of records) {
    const { type } = record;
    if (type === 'SECTION') {
      if (textOf(record, 2) === 'HEADER') contents.header = record;
      target = textOf(record, 2) === 'ENTITIES' ? contents.entities : undefined;
    } else if (type === 'BLOCK') {
      target = [];
      const base = [numberOf(record, 10, 0), numberOf(record, 20, 0)];
      contents.blocks.set(textOf(record, 2), { base, entities: target });
    } else if (type === 'ENDSEC' || type === 'ENDBLK') target = undefined;
    else if (type === 'LAYER') contents.layers.set(textOf(record, 2), record);
    else if (type === 'VERTEX') target?.at(-1)?.vertices.push(record);
    else if (type !== 'SEQEND') target?.push({ ...record, vertices: [] });
  }
  return contents;
}

function statedUnit(header: DxfRecord | undefined, options: UnitOptions): StatedUnits | undefined {
  const at =
    header?.groups.findIndex(([code, name]) => code === 9 && /^\$INSUNITS$/i.test(`${name}`)) ?? -1;
  const group = header?.groups[at + 1];
  if (!header || at < 0 || !group) return undefined;
  const code = toNumber(header, group);
  if (!(code in UNITS) && !options.forceUnit) {
    throw new InputError(`its unit, $INSUNITS ${code}, is not one for parts`);
  }
  return UNITS[code] ? { units: [unitOfLength(UNITS[code])], source: '$INSUNITS' } : undefined;
}

/** The layer and line type that an entity is drawn with. */
interface Style {
  layer: string;
  lineType: string;
}

/** In a block, layer 0 and the line type BYBLOCK stand for those of the INSERT. */
function styleOf(entity: Entity, outer: Style, { layers }: Contents): Style {
  const layer = textOf(entity, 8).replace(/^0$/, '') || outer.layer;
  const own = textOf(entity, 6) || 'BYLAYER';
  if (own !== 'BYLAYER') return { layer, lineType: own === 'BYBLOCK' ? outer.lineType : own };
  const record = layers.get(layer);
  return { layer, lineType: record ? textOf(record, 6) : '' };
}

/** Why an entity is not part of the outline, if it is not. */
function aside(entity: Entity, style: Style, { layers }: Contents): string | undefined {
  const layer = layers.get(style.layer);
  if (numberOf(entity, 67, 0) === 1) return 'in paper space';
  const isFrozen = layer && numberOf(layer, 70, 0) & 1;
  if (isFrozen || numberOf(entity, 60, 0) === 1) return 'hidden';
  // A frozen layer hides the whole of a block. All else reaches only the entities that inherit it.
  if (entity.type === 'INSERT') return undefined;
  if (layer && numberOf(layer, 62, 0) < 0) return 'hidden';
  if (NOT_THE_PART.test(style.layer)) return `on layer ${style.layer}`;
  return CONSTRUCTION_LINE.test(style.lineType) ? 'drawn as a centre line' : undefined;
}

const carry = ({ x, y }: Placing, vector: Vector): Vector =>
  addScaled(scale(x, vector[0]), y, vector[1]);

function* placingsOf(insert: Entity, base: Vector, outer: Placing): Iterable<Placing> {
  const side = sideOf(insert);
  const angle = numberOf(insert, 50, 0) * DEGREE;
  const across = carry(outer, [side * Math.cos(angle), Math.sin(angle)]);
  const up = carry(outer, [-side * Math.sin(angle), Math.cos(angle)]);
  const [x, y] = [scale(across, numberOf(insert, 41, 1)), scale(up, numberOf(insert, 42, 1))];
  const at = add(
    outer.origin,
    carry(outer, [side * numberOf(insert, 10, 0), numberOf(insert, 20, 0)]),
  );
  const first = subtract(at, carry({ origin: at, x, y }, base));
  for (let row = 0; row < Math.max(1, numberOf(insert, 71, 1)); row++) {
    for (let column = 0; column < Math.max(1, numberOf(insert, 70, 1)); column++) {
      const shifted = addScaled(first, across, column * numberOf(insert, 44, 0));
      yield { origin: addScaled(shifted, up, row * numberOf(insert, 45, 0)), x, y };
    }
  }
}

function placed(strokes: Stroke[], placing: Placing): Stroke[] | string {
  const { origin, x, y } = placing;
  const stretch = Math.abs(norm(x) - norm(y)) / norm(x) + Math.abs(dot(x, y)) / dot(x, x);
  if (!(stretch < 1e-6) && strokes.some(({ sweep }) => sweep !== 0))
    return 'stretched into an ellipse';
  return strokes.map(({ start, end, sweep, continues, spline }) => ({
    continues,
    ...(spline && {
      spline: {
        ...spline,
        controlPoints: spline.controlPoints.map((point) => add(origin, carry(placing, point))),
      },
    }),
    start: add(origin, carry(placing, start)),
    end: add(origin, carry(placing, end)),
    sweep: sweep * Math.sign(cross(x, y)[2]),
  }));
}

export function parseDrawing(bytes: Buffer, options: UnitOptions = {}): Strokes {
  const contents = sortRecords(readRecords(bytes));
  const scaling = scalingOf(statedUnit(contents.header, options), options);
  const strokes: Stroke[] = [];
  const leftOut = new Map<string, number>();
  let work = 0;
  const count = (amount: number): void => {
    if ((work += amount) <= limits.drawingEntities) return;
    throw new InputError(
      `it has more than the limit of ${limits.drawingEntities} lines, arcs and other entities`,
    );
  };

  const draw = (entities: Entity[], placing: Placing, outer: Style, depth: number): void => {
    count(1 + entities.length);
    for (const entity of entities) {
      const style = styleOf(entity, outer, contents);
      let outcome: Stroke[] | string | undefined = aside(entity, style, contents);
      if (outcome === undefined && entity.type === 'INSERT') {
        const name = textOf(entity, 2);
        const block = contents.blocks.get(name);
        if (!block)
          throw new InputError(`${entity.place}: there is no block ${quoted(name)} to insert`);
        if (depth > DEEPEST_BLOCK)
          throw new InputError(`${entity.place}: the block ${quoted(name)} holds itself`);
        outcome = sideOf(entity) === 0 ? TILTED : [];
        for (const inner of outcome === TILTED ? [] : placingsOf(entity, block.base, placing)) {
          draw(block.entities, inner, style, depth + 1);
        }
      }
      outcome ??= strokesOf(entity);
      if (typeof outcome !== 'string') outcome = placed(outcome, placing);
      if (typeof outcome === 'string') {
        const name = `${entity.type.slice(0, 40).replace(/\p{Cc}/gu, '')} ${outcome}`.trim();
        leftOut.set(name, (leftOut.get(name) ?? 0) + 1);
      } else {
        count(Math.max(0, outcome.length - 1) + (outcome[0]?.spline?.controlPoints.length ?? 0));
        for (const stroke of outcome)
          if (stroke.spline || norm(subtract(stroke.end, stroke.start)) > 0) strokes.push(stroke);
      }
    }
  };
  const [factor] = scaling.millimetres;
  const placing = { origin: [0, 0], x: [factor, 0], y: [0, factor] };
  draw(contents.entities, placing, { layer: '0', lineType: '' }, 0);

  const named = [...leftOut].map(([name, number]) => `${number} ${name}`).join(', ');
  if (strokes.length === 0) {
    throw new InputError(
      `it has no lines, arcs, circles or polylines${named && `, only ${named}`}`,
    );
  }
  const warnings = named
    ? [
        `Left out of the drawing: ${named}. Only the outline's lines, arcs, circles, polylines and splines with control points are read.`,
      ]
    : [];
  if (scaling.scale.assumed)
    warnings.push('The drawing states no unit, so it is read as millimetres.');
  return { strokes, scale: scaling.scale, warnings: [...warnings, ...scaling.warnings] };
}

export function readDrawing(path: string, options?: UnitOptions): Promise<Strokes> {
  return withInputFile(path, async (file) => {
    if (file.size > limits.drawingBytes) {
      throw new InputError(`a drawing may be at most ${limits.drawingBytes / 2 ** 20} MiB`);
    }
    return parseDrawing(await file.read(0, file.size), options);
  });
}
