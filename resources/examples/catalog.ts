/** Every example that the window offers. */
import type { ExampleSummary } from '../../shared/project.ts';
import { examples } from './index.ts';
import { stepExample } from './step/index.ts';

export const catalog: ExampleSummary[] = [
  { id: 'ct-hub', title: 'Splined hub (synthetic)', kind: 'volume' },
  { id: stepExample.id, title: stepExample.title, kind: 'step' },
  ...examples.map(({ id, title }) => ({ id, title, kind: 'points' as const })),
];
