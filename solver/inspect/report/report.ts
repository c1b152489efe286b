/** One printable HTML file, with no script and nothing to fetch. */
import { deviationRange } from '../../../shared/deviation-colours.ts';
import { excessOf, failuresOf } from '../../../shared/measurement.ts';
import type { ExportOptions, FittedScan } from '../../../shared/operations.ts';
import { describeQuality, type FitResult, type FitStatus } from '../../../shared/result.ts';
import { measureDeviations } from '../../fit/deviations.ts';
import type { Exported } from '../../formats/common/exported.ts';
import { sumOf } from '../../math/statistics.ts';
import { measureCopyOffsets } from '../measure/copy-offsets.ts';
import { listDimensions, type Dimension } from '../measure/dimensions.ts';
import { drawHistogram } from './histogram.ts';
import { faceTable, measurementTable, verdictBanner } from './inspection.ts';
import { Markup, markup, type Content } from './markup.ts';
import { drawDeviations, type Picture } from './picture.ts';
import {
  constraintTable,
  copyTable,
  dimensionTable,
  figure,
  foundSymmetryTable,
  whole,
} from './tables.ts';

/** The first page has room for this many rows of failures or faces, and for this many warnings. */
const FIRST_PAGE = { rows: 5, warnings: 2 };

const STYLE = new Markup(`
@page { margin: 14mm 16mm; @bottom-right { content: counter(page) ' / ' counter(pages); font: 8pt system-ui, sans-serif; } }
body { max-width: 190mm; margin: 2em auto; padding: 0 1em; color: #1b2433; background: #fff;
  font: 10pt/1.45 system-ui, sans-serif; font-variant-numeric: tabular-nums; }
@media print { body { margin: 0; padding: 0; } }
h1 { font-size: 16pt; margin: 0 0 .5em; }
h2 { font-size: 12pt; margin: 1.1em 0 .3em; break-after: avoid; }
h1, dd, td:first-child, li { overflow-wrap: anywhere; }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 0 1.5em; margin: 0; font-size: 9pt; }
dd { margin: 0; }
dt, th, figcaption, p { color: #555e6b; }
p { margin: .4em 0; font-size: 9pt; }
h2 + p { break-after: avoid; }
code { font-size: 9pt; white-space: pre-wrap; }
table { width: 100%; margin-bottom: 1em; border-collapse: collapse; font-size: 9pt; }
th, td { padding: .15em .5em; text-align: left; vertical-align: top; }
th { font-weight: 600; border-bottom: 1px solid #555e6b; }
tr, figure, svg { break-inside: avoid; }
tr:has(b) { border-top: 1px solid #d5d9df; }
td:first-child { min-width: 6em; }
.number { text-align: right; white-space: nowrap; }
.remark { break-before: avoid; color: #555e6b; font-size: 8pt; }
.remark td { padding-top: 0; }
.fault { color: #ab1f2b; }
ul { margin: .3em 0; padding-left: 1.2em; font-size: 9pt; }
.verdict { margin-bottom: .8em; padding: .3em .8em; border: 2px solid #555e6b; }
.verdict b { margin-right: .8em; font-size: 14pt; }
.pass { border-color: #1d6b3a; color: #1d6b3a; }
.fail { border-color: #ab1f2b; color: #ab1f2b; }
.signature { display: flex; gap: 2em; margin-top: 2.6em; break-inside: avoid; }
.signature p { flex: 1; margin: 0; border-top: 1px solid #555e6b; }
.details { break-before: page; }
.pictures { display: flex; gap: 1em; align-items: end; justify-content: center; margin-bottom: .4em; }
figure { flex: 1; margin: 0; }
img { display: block; width: 100%; }
figcaption { display: flex; justify-content: space-between; margin-top: .3em; font-size: 9pt; }
.scale { border-top: 2px solid #1b2433; text-align: center; white-space: nowrap; }
`);

const statusWords: Record<FitStatus, Content> = {
  converged: 'converged',
  conflict: markup`<b class="fault">The constraints conflict: do not rely on these figures</b>`,
  notConverged: markup`<b class="fault">Did not converge: do not rely on these figures</b>`,
};

/** In mm: the pictures share `room` with the first page's lines of warnings and rows, and are at most `tallest`. */
const PICTURES = { room: 98, line: 4.8, tallest: 75 };
const CHARACTERS_A_LINE = 100;

function pictureFigure({ caption, png, span, aspect }: Picture, tallest: number): Markup {
  const power = 10 ** Math.floor(Math.log10(span / 4));
  const bar = Number(
    (power * ([5, 2].find((step) => step * power <= span / 4) ?? 1)).toPrecision(1),
  );
  return markup`<figure style="max-width:${(tallest * aspect).toFixed(1)}mm"><img alt="The scan coloured by deviation. ${caption}" src="data:image/png;base64,${png.toString('base64')}">
<figcaption><span>${caption}</span><span class="scale" style="width:${((100 * bar) / span).toFixed(2)}%">${bar} mm</span></figcaption></figure>`;
}

function facts(
  { result, labels, nominalDeviations }: FittedScan,
  { source }: ExportOptions,
): Content {
  const { status, dimension, points, rms, mean, max, plane, alignment, nominal, volume } = result;
  const unfitted = labels.length - points;
  const rows: [string, Content][] = [
    ['Scan', source?.name],
    [
      'Volume',
      volume &&
        `voxel ${volume.voxel.map((side) => Number(side.toPrecision(5))).join(' × ')} mm` +
          (volume.threshold === undefined
            ? ''
            : `, threshold ${Number(volume.threshold.toPrecision(6))}`) +
          (volume.blur ? `, blur ${volume.blur} mm` : ''),
    ],
    [
      'SHA-256',
      source?.sha256
        ? markup`<code>${source.sha256}</code>`
        : 'none: the points were not read from a file',
    ],
    [
      'Points',
      `${whole(points)} in ${dimension}D${unfitted > 0 ? `, and ${whole(unfitted)} not fitted${nominalDeviations ? '' : ' (grey)'}` : ''}`,
    ],
    [
      'Fit',
      [
        statusWords[status],
        `; from the fitted model, rms ${figure(rms)} mm, mean ${figure(mean)} mm, largest ${figure(max)} mm`,
      ],
    ],
    ['Explained', describeQuality(result)],
    [
      'Nominal',
      nominal &&
        `${nominal.name}, aligned ${nominal.datums ? `on ${nominal.datums.join(' | ')}` : 'by best fit'}; mean distance ${figure(nominal.meanBefore)} mm`,
    ],
    ['Section', plane && `through (${figure(plane.point)}), normal (${figure(plane.normal, 6)})`],
    [
      'Coordinates',
      alignment
        ? `aligned: ${alignment.datums.join(', ') || 'centred'}`
        : plane
          ? "the section's"
          : "the scan's",
    ],
  ];
  return markup`<dl>${rows.map(([term, text]) => text && markup`<dt>${term}</dt><dd>${text}</dd>\n`)}</dl>`;
}

function alignmentMatrix({ alignment }: FitResult): Content {
  if (!alignment) return undefined;
  const cells = alignment.matrix.map((value) => figure(value, 8).padStart(16));
  const rows = [0, 4, 8, 12].map((start) => cells.slice(start, start + 4).join(''));
  return markup`<code>${rows.join('\n')}</code>`;
}

function section(title: string, body: Content, note?: string): Content {
  const isEmpty = [body].flat().every((part) => !part);
  return !isEmpty && markup`<h2>${title}</h2>${note && markup`<p>${note}</p>`}${body}\n`;
}

const bulleted = (lines: string[]): Content =>
  lines.length > 0 && markup`<ul>${lines.map((line) => markup`<li>${line}</li>`)}</ul>`;

function deviationSection({ nominalDeviations, ...scan }: FittedScan, lines: number): Content {
  const { cloud, labels, result } = scan;
  const deviations = nominalDeviations ?? measureDeviations(cloud, labels, result).deviations;
  const range = deviationRange(result, !!nominalDeviations);
  const tallest = Math.min(
    PICTURES.tallest,
    Math.max(PICTURES.tallest / 2, PICTURES.room - PICTURES.line * lines),
  );
  const from = nominalDeviations ? 'the nominal' : 'the fitted model';
  const ownSense =
    result.dimension === 2
      ? 'Positive outside a circle, and to the left of a line.'
      : "Positive outside a round surface, and along a plane's normal.";
  return section(
    `Deviation from ${from}`,
    [
      markup`<div class="pictures">${drawDeviations(scan, deviations, range).map((picture) => pictureFigure(picture, tallest))}</div>`,
      drawHistogram(deviations, range, from),
    ],
    nominalDeviations ? 'Red is more material than the nominal has, and blue is less.' : ownSense,
  );
}

/** What fits on one printed page, and is enough to sign. */
function firstPage(scan: FittedScan, options: ExportOptions): Content {
  const { result } = scan;
  const { warnings, nominal } = result;
  const failures = failuresOf(result.measurements).sort((a, b) => excessOf(b) - excessOf(a));
  const more = (count: number, shown: number): string[] =>
    count > shown ? [`${count - shown} more follow in the details.`] : [];
  const [moreFailures] = more(failures.length, FIRST_PAGE.rows);
  const shown = [
    ...warnings.slice(0, FIRST_PAGE.warnings),
    ...more(warnings.length, FIRST_PAGE.warnings),
  ];
  const rows = failures.length || new Set(nominal?.faces?.map(({ id }) => id)).size;
  const lines =
    Math.min(rows, FIRST_PAGE.rows + 1) +
    (shown.length > 0 ? 2 : 0) +
    sumOf(shown, ({ length }) => Math.ceil(length / CHARACTERS_A_LINE));
  return [
    verdictBanner(result),
    facts(scan, options),
    section('Warnings', bulleted(shown)),
    failures.length > 0
      ? section(
          'Failed measurements',
          measurementTable(failures.slice(0, FIRST_PAGE.rows), true),
          moreFailures && `The worst ${FIRST_PAGE.rows}; ${moreFailures}`,
        )
      : section(
          'Faces farthest from the nominal',
          faceTable(nominal?.faces ?? [], FIRST_PAGE.rows),
        ),
    deviationSection(scan, lines),
    markup`<div class="signature"><p>Inspected by</p><p>Date</p><p>Signature</p></div>`,
  ];
}

/** Each item's sizes, or its first dimension if it has none. The CSV has its coordinates too. */
function sizesAmong(dimensions: Dimension[]): Dimension[] {
  return [...Map.groupBy(dimensions, ({ id }) => id).values()].flatMap((own) => {
    const sizes = own.filter(({ value }) => !Array.isArray(value));
    return sizes.length > 0 ? sizes : own.slice(-1);
  });
}

export function writeReport(scan: FittedScan, options: ExportOptions = {}): Exported {
  const { result } = scan;
  const { warnings, measurements = [], nominal } = result;
  const dimensions = listDimensions(result);
  const ofKinds = (...kinds: string[]): Dimension[] =>
    dimensions.filter(({ of, nominal }) => kinds.includes(of) && nominal === undefined);
  const compared = dimensions.filter(
    (each) =>
      each.nominal !== undefined &&
      !(nominal?.faces && ['offset', 'position'].includes(each.field)),
  );
  const title = `${nominal || measurements.length > 0 ? 'Inspection' : 'Fit'} report: ${options.source?.name ?? 'Scan'}`;
  const none = markup`<p>None.</p>`;
  const details = [
    section('All warnings', warnings.length > FIRST_PAGE.warnings && bulleted(warnings)),
    section(
      'Poor fits',
      bulleted(
        (result.quality?.poorFaces ?? []).map(
          ({ id, label, point, description }) =>
            `${id}, label ${label}, near (${figure(point)}). ${description}.`,
        ),
      ),
    ),
    section(
      'Measurements',
      measurementTable(measurements),
      "Each is taken on its faces' own points, in mm. A verdict does not allow for the uncertainty.",
    ),
    section(
      'Faces',
      faceTable(nominal?.faces ?? []),
      'Each by its own points, against the aligned nominal. A positive offset is more material, and the shift is that of a centre or axis. Of copies, the worst figure is shown.',
    ),
    section(
      'Against the nominal',
      dimensionTable(
        compared.map((row) => ({ ...row, form: undefined, rms: undefined, points: undefined })),
      ),
      'Of the fitted model. The difference is the actual less the nominal.',
    ),
    section(
      'Dimensions',
      dimensionTable(sizesAmong(ofKinds('primitive', 'part'))),
      'Lengths are millimetres. An uncertainty is one standard deviation of the fit, and leaves out ' +
        "the scanner's own error. Form is the range of the deviations from the fit, in the worst copy.",
    ),
    section('Symmetries', [
      dimensionTable(ofKinds('symmetry')) ?? (!result.findings?.symmetries.length && none),
      foundSymmetryTable(result),
    ]),
    section('Constraints', constraintTable(result) ?? none),
    section(
      'Copies',
      copyTable(measureCopyOffsets(scan)),
      'Each copy is fitted alone, and compared with its place in the ideal pattern. The largest errors are shown.',
    ),
    section(
      'Alignment',
      alignmentMatrix(result),
      "From the scan's coordinates to those of this report.",
    ),
  ];
  const page = markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width"><meta name="generator" content="Nfold">
<title>${title}</title><style>${STYLE}</style></head>
<body><h1>${title}</h1>
${firstPage(scan, options)}
<div class="details">${details}</div></body></html>
`;
  return { content: page.text };
}
