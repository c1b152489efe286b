/** What to export, as last chosen. The dialog and the Export step show the same choice. */
import { computed, shallowReactive } from 'vue';
import { fileTypes, type FileType, type Routes } from '../../../shared/api.ts';
import { result } from '../../state/scene.ts';

export interface ExportFormat {
  content: 'result' | 'points';
  type: FileType;
}

export const exportFormats = (['result', 'points'] as const).flatMap((content) =>
  fileTypes[content].map((type): ExportFormat => ({ content, type })),
);

export const choice = shallowReactive({
  format: undefined as ExportFormat | undefined,
  complete: true,
  align: false,
  faces: false,
  /** Millimetres. */
  depth: 10,
  /** As `--section` takes it; empty for the model's own plane. */
  cut: '',
});

/** Until the user chooses: a drawing of a bare profile, and otherwise a CAD model. */
export const format = computed(() => {
  const usual = result.value?.dimension === 2 && !result.value.sweep ? 'dxf' : 'step';
  return choice.format ?? exportFormats.find(({ type }) => type.extensions[0] === usual)!;
});

/** The options that mean something for this format and fit. */
export const offered = computed(() => {
  const [extension] = format.value.type.extensions;
  const drawing = extension === 'dxf' || extension === 'svg';
  const shape = extension === 'step' || extension === 'stl';
  const { dimension, sweep, symmetries = [] } = result.value ?? {};
  return {
    complete: (drawing || shape) && symmetries.some(({ type }) => type !== 'translation'),
    faces: shape && dimension === 3,
    depth: shape && dimension === 2 && !sweep,
    cut: drawing && dimension === 3,
  };
});

/** Whether the file would hold a 3D model's sewn shape. */
export const sews = computed(() => offered.value.faces && !choice.faces);

export function chosenOptions(): Omit<Routes['export']['request'], 'fitId' | 'path'> {
  return {
    content: format.value.content,
    observed: !choice.complete,
    align: choice.align,
    faces: offered.value.faces && choice.faces,
    depth: offered.value.depth ? choice.depth : undefined,
    cut: (offered.value.cut && choice.cut.trim()) || undefined,
  };
}
