import { expect, it } from 'vitest';
import { readModel } from '../../../solver/formats/model.ts';
import { save } from '../../support/scan-files.ts';

it('reads UTF-16 with comments and trailing commas', async () => {
  const text =
    '\ufeff{ // bore\n"primitives": [{"id": "Ø", "type": "circle", "copies": [{"label": 1},]}]}';
  const model = await readModel(save('a.json', Buffer.from(text, 'utf16le')));
  expect(model.primitives[0]).toMatchObject({ id: 'Ø', copies: [{ label: 1 }] });
});

it.each([
  ['{\n  "primitives": [\n  } ', /a\.json: line 3, column 3: not valid JSON/],
  ['{"primitives": [{"id": "a"}]}', /a\.json: primitives\[0\] \("a"\)\.type: missing/],
  ['['.repeat(100_000), /not valid JSON/],
])('names the file and the place (%#)', async (text, message) => {
  await expect(readModel(save('a.json', text))).rejects.toThrow(message);
});
