/** Every example that the window offers. */
import type { ExampleSummary } from '../../shared/project.ts';
import { examples } from './index.ts';

export const catalog: ExampleSummary[] = [
  { id: 'ct-hub', title: 'Splined hub (synthetic)', kind: 'volume' },
  ...examples.map(({ id, title }) => ({ id, title, kind: 'points' as const })),
];
