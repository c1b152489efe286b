/** Reads a model or result from its JSON file. */
import { parse, printParseErrorCode, type ParseError } from 'jsonc-parser';
import { InputError } from '../../shared/errors.ts';
import { limits } from '../../shared/limits.ts';
import type { Measurement } from '../../shared/measurement.ts';
import { parseMeasurements, parseModel } from '../../shared/model-schema.ts';
import type { Model } from '../../shared/model.ts';
import { namingPath, withInputFile } from './common/file.ts';
import { decodeText, quoted } from './common/text.ts';

/** JSON as people edit it: comments and trailing commas are allowed. */
function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    // The slower parser is more lenient, and knows where the fault is.
  }
  const errors: ParseError[] = [];
  let json: unknown;
  try {
    json = parse(text, errors, { allowTrailingComma: true });
  } catch {
    throw new InputError('not valid JSON: it is nested too deeply');
  }
  if (errors.length === 0) return json;
  const { error, offset, length } = errors[0];
  const lines = text.slice(0, offset).split(/\r\n|\r|\n/);
  const place = `line ${lines.length}, column ${lines[lines.length - 1].length + 1}`;
  const cause = printParseErrorCode(error)
    .replace(/\B[A-Z]/g, ' $&')
    .toLowerCase();
  const found = length ? `at ${quoted(text.slice(offset, offset + length))}` : 'at the end';
  throw new InputError(`${place}: not valid JSON: ${cause} ${found}`);
}

export function readModelJson(path: string): Promise<unknown> {
  return withInputFile(path, async (file) => {
    if (file.size > limits.modelBytes) {
      throw new InputError(`a model may be at most ${limits.modelBytes / 2 ** 20} MB`);
    }
    return parseJson(decodeText(await file.read(0, file.size)));
  });
}

export async function readMeasurements(path: string): Promise<Measurement[]> {
  const json = await readModelJson(path);
  return namingPath(path, async () => parseMeasurements(json));
}

export async function readModel(path: string): Promise<Model> {
  const json = await readModelJson(path);
  return namingPath(path, async () => parseModel(json));
}
