/** Finds the faults in a STEP file's text that the kernel would pass over in silence, or die of. */
import { InputError } from '../../../shared/errors.ts';
import { limits } from '../../../shared/limits.ts';

const STRINGS_AND_COMMENTS = /'[^']*'|\/\*[^]*?\*\//g;
const SHAPE_ENTITY =
  /^\s*\(?\s*(ADVANCED_FACE|FACE_|EDGE_|ORIENTED_|VERTEX_|\w*_SHELL|\w*BREP|AXIS\d|LINE|VECTOR|CIRCLE|ELLIPSE|PLANE|B_SPLINE|BOUNDED_|\w+AL_SURFACE|SURFACE_(OF|CURVE))/i;

export function checkFaceCount(count: number): void {
  if (count <= limits.faces) return;
  throw new InputError(`it has more than the ${limits.faces.toLocaleString('en')} faces allowed`);
}

function checkReferences(text: string): void {
  const defined = new Set<number>();
  for (const [, id] of text.matchAll(/#(\d+)\s*=/g)) defined.add(Number(id));
  for (const [, id, body] of text.matchAll(/#(\d+)\s*=([^;]*)/g)) {
    if (!SHAPE_ENTITY.test(body)) continue;
    if (body.split('(').length !== body.split(')').length) {
      throw new InputError(`the file is damaged: the brackets of entity #${id} do not match`);
    }
    for (const [, used] of body.matchAll(/#(\d+)/g)) {
      if (defined.has(Number(used))) continue;
      throw new InputError(`the file is damaged: entity #${id} needs #${used}, which is missing`);
    }
  }
}

/** The bytes to give to the kernel, and how many faces they define. */
export function checkStepText(file: Buffer): { bytes: Buffer; faces: number } {
  const wide = file[0] === 0xff && file[1] === 0xfe;
  const bytes = wide ? Buffer.from(file.toString('utf16le')) : file;
  const whole = bytes.toString('latin1');
  if (whole.trim() === '') throw new InputError('the file is empty');
  const start = whole.search(/ISO-10303-21\s*;/i);
  if (start < 0 || /END-$/i.test(whole.slice(0, start))) {
    throw new InputError('this is not a STEP file: it does not begin with "ISO-10303-21;"');
  }
  if (!/END-ISO-10303-21/i.test(whole)) {
    throw new InputError('the file is cut short: it does not end with "END-ISO-10303-21;"');
  }
  // A line may break anywhere, even inside a number.
  const text = whole
    .slice(start)
    .replace(STRINGS_AND_COMMENTS, '')
    .replace(/[\r\n]/g, '');
  const faces = text.match(/=\s*(ADVANCED_FACE|FACE_SURFACE)\s*\(/gi)?.length ?? 0;
  checkFaceCount(faces);
  checkReferences(text);
  return { bytes: bytes.subarray(start), faces };
}
