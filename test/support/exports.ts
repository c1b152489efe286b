/** What the exports of a fitted scan hold, as the operation composes them. */
import { resultFormats } from '../../solver/operations/export.ts';

const exporter =
  (extension) =>
  (scan, options = {}) =>
    resultFormats[extension](scan, options);

export const exportStep = exporter('.step');
export const exportStl = exporter('.stl');
