import { expect, test } from 'vitest';
import { loadKernel } from '../../../../solver/formats/step/kernel.ts';

test('the kernel loads once, and what it throws is an Error', async () => {
  const kernel = await loadKernel();
  expect(await loadKernel()).toBe(kernel);
  expect(() => kernel.run(() => new kernel.openCascade.gp_Dir(0, 0, 0))).toThrow(/kernel failed/);
});
