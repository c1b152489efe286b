/** Keeps a stage in step with the scene, the selection and the view. */
import { computed, shallowRef, watchEffect } from 'vue';
import { cloud, labels, model, scene } from '../state/scene.ts';
import { hiddenLabels, segments, type Segment } from '../state/segments.ts';
import { highlight } from '../state/selection.ts';
import { tools } from '../state/tools.ts';
import { triangles } from '../state/triangles.ts';
import { view, viewSize } from './camera.ts';
import { clip } from './clipping.ts';
import { colours, deviationMap, shown, solidDrawn } from './display.ts';
import { PointLayer, type SegmentStyle } from './point-layer.ts';
import type { Stage } from './stage.ts';

function styleOf(segment: Segment | undefined): SegmentStyle {
  const colour = segment?.colour ?? colours.value[labels.value ? 'unassigned' : 'bare'];
  const picked = highlight.value.labels;
  if (!shown.points || scene.value?.step || (segment && hiddenLabels.value.has(segment.label)))
    return { colour, look: 'hidden' };
  if (segment && picked.has(segment.label))
    return { colour: segment.colour ?? colours.value.selected, look: 'normal' };
  if (!segment?.colour && !shown.unfitted && labels.value) return { colour, look: 'hidden' };
  if (!segment?.colour && shown.seeThrough && model.value) return { colour, look: 'backdrop' };
  return { colour, look: picked.size > 0 ? 'faded' : 'normal' };
}

export function followScene(stage: Stage): void {
  const layer = shallowRef<PointLayer>();
  // As text, so that a new fit of the same segments does not pass over every point again.
  const labelOrder = computed(() => segments.value.map(({ label }) => label).join());
  const follow = (update: () => unknown): unknown =>
    watchEffect(
      () => {
        update();
        stage.redraw();
      },
      { flush: 'post' },
    );

  follow(() => {
    stage.points?.dispose();
    layer.value = stage.points = cloud.value && new PointLayer(cloud.value, triangles.value);
  });
  follow(() => {
    const order = labelOrder.value ? labelOrder.value.split(',').map(Number) : [];
    stage.redrawAfter(layer.value?.setSegments(labels.value, order));
  });
  follow(() => {
    stage.background = colours.value.background;
    stage.cutColour = colours.value.cut;
    layer.value?.setStyles([undefined, ...segments.value].map(styleOf), colours.value);
  });
  follow(() => stage.redrawAfter(layer.value?.setDeviations(deviationMap.value)));
  follow(() => (stage.pointsDrawn = !solidDrawn.value));
  follow(() => layer.value?.setClip((stage.clip = clip.value)));
  follow(() => {
    const strokes = tools.value.flatMap((tool) => tool.strokes?.() ?? []);
    stage.lines.set(strokes, cloud.value?.origin ?? [0, 0, 0]);
  });
  follow(() => {
    const surfaces = tools.value.flatMap((tool) => tool.surfaces?.() ?? []);
    stage.surfaces.set(surfaces, cloud.value?.origin ?? [0, 0, 0]);
  });
  follow(() => viewSize.value && stage.resize(viewSize.value));
  follow(() => (stage.view = view.value));
}
