/** One printable HTML file, with no script and nothing to fetch. */
import type { ExportOptions, FittedScan } from '../../../shared/operations.ts';
import type { FitResult, FitStatus } from '../../../shared/result.ts';
import { measureDeviations } from '../../fit/deviations.ts';
import type { Exported } from '../../formats/common/exported.ts';
import { measureCopyOffsets } from '../measure/copy-offsets.ts';
import { listDimensions } from '../measure/dimensions.ts';
import { drawHistogram } from './histogram.ts';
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

/** The colour ramp reaches this many times the rms, which holds nearly all of plain noise. */
const RMS_MULTIPLE = 3;
/** The ramp reaches at least this many mm, so that a perfect fit's rounding errors do not fill it. */
const LEAST_RANGE = 1e-6;

const STYLE = new Markup(`
@page { margin: 16mm; }
body { max-width: 190mm; margin: 2em auto; padding: 0 1em; color: #1b2433; background: #fff;
  font: 10pt/1.45 system-ui, sans-serif; font-variant-numeric: tabular-nums; }
@media print { body { margin: 0; padding: 0; } }
h1 { font-size: 18pt; margin: 0 0 .5em; }
h2 { font-size: 12pt; margin: 1.6em 0 .4em; break-after: avoid; }
h1, dd, td:first-child, li { overflow-wrap: anywhere; }
dl { display: grid; grid-template-columns: max-content 1fr; gap: .15em 1.5em; margin: 0; }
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
.fault { color: #ab1f2b; }
.pictures { display: flex; gap: 1em; align-items: end; margin-bottom: 1em; }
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

function pictureFigure({ caption, png, span }: Picture): Markup {
  const power = 10 ** Math.floor(Math.log10(span / 4));
  const bar = Number(
    (power * ([5, 2].find((step) => step * power <= span / 4) ?? 1)).toPrecision(1),
  );
  return markup`<figure><img alt="The scan coloured by deviation. ${caption}" src="data:image/png;base64,${png.toString('base64')}">
<figcaption><span>${caption}</span><span class="scale" style="width:${((100 * bar) / span).toFixed(2)}%">${bar} mm</span></figcaption></figure>`;
}

function facts({ result, labels }: FittedScan, { source }: ExportOptions): Content {
  const { status, dimension, points, rms, mean, max, plane, alignment, nominal } = result;
  const unfitted = labels.length - points;
  const rows: [string, Content][] = [
    ['Input', source?.name],
    [
      'SHA-256',
      source?.sha256
        ? markup`<code>${source.sha256}</code>`
        : 'none: the points were not read from a file',
    ],
    ['Fit', statusWords[status]],
    [
      'Points',
      `${whole(points)} in ${dimension}D${unfitted > 0 ? `, and ${whole(unfitted)} not fitted (grey)` : ''}`,
    ],
    ['Deviation', `rms ${figure(rms)} mm, mean ${figure(mean)} mm, largest ${figure(max)} mm`],
    [
      'Nominal',
      nominal &&
        `${nominal.name}: mean distance ${figure(nominal.meanBefore)} mm before the fit, ${figure(nominal.meanAfter)} mm after`,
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

export function writeReport(scan: FittedScan, options: ExportOptions = {}): Exported {
  const { cloud, labels, result } = scan;
  const { deviations } = measureDeviations(cloud, labels, result);
  const range = Math.max(LEAST_RANGE, Number((RMS_MULTIPLE * result.rms).toPrecision(2)));
  const dimensions = listDimensions(result);
  const ofKinds = (...kinds: string[]): Content =>
    dimensionTable(
      dimensions.filter(({ of, nominal }) => kinds.includes(of) && nominal === undefined),
    );
  const compared = dimensions.filter(({ nominal }) => nominal !== undefined);
  const title = options.source?.name ?? 'Scan';
  const none = markup`<p>None.</p>`;
  const body = [
    facts(scan, options),
    section(
      'Warnings',
      result.warnings.length > 0 &&
        markup`<ul>${result.warnings.map((warning) => markup`<li>${warning}</li>`)}</ul>`,
    ),
    section(
      'Deviation',
      [
        markup`<div class="pictures">${drawDeviations(scan, deviations, range).map(pictureFigure)}</div>`,
        drawHistogram(deviations, range),
      ],
      result.dimension === 2
        ? 'Positive outside a circle, and to the left of a line.'
        : "Positive outside a round surface, and along a plane's normal.",
    ),
    section(
      'Against the nominal',
      dimensionTable(compared),
      'The difference is the actual less the nominal.',
    ),
    section(
      'Dimensions',
      ofKinds('primitive', 'part'),
      'Lengths are millimetres. An uncertainty is one standard deviation of the fit, and leaves out ' +
        "the scanner's own error. Form is the range of the deviations, in the worst copy.",
    ),
    section('Symmetries', [
      ofKinds('symmetry') ?? (!result.findings?.symmetries.length && none),
      foundSymmetryTable(result),
    ]),
    section('Constraints', constraintTable(result) ?? none),
    section(
      'Copies',
      copyTable(measureCopyOffsets(scan)),
      'Each copy is fitted alone, and compared with its place in the ideal pattern.',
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
<title>Fit report: ${title}</title><style>${STYLE}</style></head>
<body><h1>Fit report: ${title}</h1>
${body}</body></html>
`;
  return { content: page.text };
}
