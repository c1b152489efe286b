/** The build puts every module of `main/` in `out/main/`; tests run them where they are. */
import { join } from 'node:path';

const fromHere = (path: string): string => join(import.meta.dirname, path);
const built = !import.meta.filename.endsWith('.ts');

export const APPLICATION_FOLDER = fromHere(built ? '../..' : '..');
export const SOLVER_ENTRY = fromHere(built ? 'solver.js' : '../solver/process.ts');
export const RENDERER_FOLDER = fromHere(built ? '../renderer' : '../out/renderer');
export const PRELOAD_SCRIPT = fromHere(
  built ? '../preload/preload.cjs' : '../out/preload/preload.cjs',
);
