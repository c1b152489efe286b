import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { loadKernel } from '../../../solver/kernel/kernel.ts';

test('the kernel loads once, and what it throws is an Error', async () => {
  const kernel = await loadKernel();
  expect(await loadKernel()).toBe(kernel);
  expect(() => kernel.run(() => new kernel.openCascade.gp_Dir(0, 0, 0))).toThrow(/kernel failed/);
});

test('the kernel prints nothing', () => {
  const module = new URL('../../../solver/kernel/kernel.ts', import.meta.url).href;
  const script = `const { replicad } = await (await import('${module}')).loadKernel();
    console.log(replicad.makeCylinder(1, 2).blobSTEP().size > 0);`;
  const output = execFileSync(process.execPath, ['--input-type=module', '-e', script]);
  expect(output.toString()).toBe('true\n');
});
