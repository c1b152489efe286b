<script setup lang="ts">
import { computed } from 'vue';
import { cross, dot } from '../../../shared/vector.ts';
import { cloud } from '../../state/scene.ts';
import { pointsNear } from '../../drawing/display-cloud.ts';
import { colours } from '../../viewport/display.ts';
import { paintPoints, type FlatFrame } from '../../viewport/flat-frame.ts';
import FlatView from '../../viewport/FlatView.vue';
import { rangeAlong } from '../../viewport/level-plane.ts';
import { toCss } from '../../drawing/palette.ts';
import SidePane from '../../viewport/SidePane.vue';
import { cutting, plane, preview } from './cutting.ts';

const MOST_POINTS = 12_000;
/** Of the cloud's radius: keeps the outline clear of the scale bar. */
const MARGIN = 0.08;

/** The plane itself, then its x and y. */
const measures = computed(() => {
  const { point, normal, xAxis } = plane.value;
  return [normal, xAxis, cross(normal, xAxis)].map((way) => ({
    normal: way,
    level: dot(point, way),
  }));
});

const axes = computed(() =>
  measures.value.slice(1).map(({ normal }, index) => 'xyz'[normal.indexOf(1)] ?? 'uv'[index]),
);

const bounds = computed(() => {
  const ranges = measures.value
    .slice(1)
    .map(({ normal, level }) =>
      (cloud.value ? rangeAlong(cloud.value, normal) : [0, 1]).map((end) =>
        Math.fround(end - level),
      ),
    );
  const margin = MARGIN * (cloud.value?.radius ?? 0);
  return [-margin, margin].map((beyond, end) => ranges.map((range) => range[end] + beyond));
});

/** While the plane moves, the points nearest to it stand in for the solver's section. */
const points = computed(() => {
  if (!cutting.value || !cloud.value) return [];
  if (preview.value) return preview.value.points;
  return pointsNear(cloud.value, measures.value, 0.7 * cloud.value.spacing, MOST_POINTS);
});

function paint(context: CanvasRenderingContext2D, frame: FlatFrame): void {
  context.fillStyle = toCss(colours.value.selected);
  paintPoints(context, frame, points.value, 2);
}
</script>

<template>
  <SidePane title="Section preview">
    <template #header>
      <span class="grow" />
      <span class="muted">Drag to pan · Scroll to zoom</span>
    </template>
    <FlatView label="The section" :busy="!preview" :axes :bounds :paint>
      <p v-if="preview?.points.length === 0" class="miss muted">
        Here the plane crosses no wall of the scan.
      </p>
    </FlatView>
  </SidePane>
</template>

<style scoped>
.miss {
  position: absolute;
  inset: 45% 0 auto;
  text-align: center;
}
</style>
