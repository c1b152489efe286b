/** The operations on a part's faces and edges: reading STEP, and finding symmetries and congruences. */
import type { Operation } from '../../shared/operations.ts';

export const readStep: Operation<'readStep'> = async ({ path, mesh }, { progress }) =>
  (await import('../formats/step/read.ts')).readStep(path, { mesh, progress });

export const stepExample: Operation<'stepExample'> = async (_, { progress }) => {
  const { title, build } = (await import('../../resources/examples/step/index.ts')).stepExample;
  const { readStepBytes } = await import('../formats/step/read.ts');
  const { replicad, run } = await (await import('../formats/step/kernel.ts')).loadKernel();
  const bytes = Buffer.from(await run(() => build(replicad).blobSTEP()).arrayBuffer());
  return { title, brep: await readStepBytes(bytes, { mesh: true, progress }) };
};

export const stepSymmetry: Operation<'stepSymmetry'> = async ({ brep, ...options }, { progress }) =>
  (await import('../regularity/cad/find-symmetries.ts')).findSymmetries(brep, {
    ...options,
    progress,
  });

export const stepCongruence: Operation<'stepCongruence'> = async (
  { brep, tolerance },
  { progress },
) =>
  (await import('../regularity/congruence/find-congruences.ts')).findCongruences(brep, {
    tolerance,
    progress,
  });

export const scanCongruence: Operation<'scanCongruence'> = async (
  { tolerance, ...fitted },
  { progress },
) =>
  (await import('../regularity/congruence/scan-congruences.ts')).findScanCongruences(fitted, {
    tolerance,
    progress,
  });
