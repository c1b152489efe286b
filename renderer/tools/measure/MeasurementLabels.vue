<script setup lang="ts">
import { computed } from 'vue';
import { dot, type Vector } from '../../../shared/vector.ts';
import { samplePoints } from '../../drawing/display-cloud.ts';
import { toScreen } from '../../drawing/view.ts';
import { cloud, labels } from '../../state/scene.ts';
import { view, viewSize } from '../../viewport/camera.ts';
import PartLabel from '../../viewport/PartLabel.vue';
import { nameOfType } from '../model/wording.ts';
import { faceOf, opened, rows, valueOf } from './measurements.ts';
import { DATUM_NAMES, datums } from './offers.ts';
import VerdictIcon from './VerdictIcon.vue';

/** More labels would bury the part. Failures come first, so they are the ones shown. */
const MOST_LABELS = 14;
const SAMPLE_POINTS = 40;
/** A leader ends on the point of the face that is nearer to the eye than this share of the others. */
const NEARNESS = 0.8;
/** Pixels: the room for a label at each side of the view, and from one label to the next. */
const COLUMN_WIDTH = 180;
const PITCH = 27;
const MARGIN = 75;

const sampleOf = computed(() => {
  const [scan, all] = [cloud.value, labels.value];
  const known = new Map<number, Vector[]>();
  return (label: number): Vector[] => {
    if (scan && !known.has(label))
      known.set(
        label,
        samplePoints(scan, (index) => all?.[index] === label, SAMPLE_POINTS),
      );
    return known.get(label) ?? [];
  };
});

function placeOn(label?: number): Vector | undefined {
  const toward = view.value?.toward ?? [0, 0, 1];
  const sample = label === undefined ? [] : sampleOf.value(label);
  return sample.toSorted((a, b) => dot(a, toward) - dot(b, toward))[
    Math.floor(NEARNESS * sample.length)
  ];
}

/** As on a drawing, the labels stand in a column at either side, in the order of their places. */
const placed = computed(() => {
  const [seen, size] = [view.value, viewSize.value];
  if (!seen || !size) return [];
  const tied = rows.value
    .filter(({ measurement }, rank) => rank < MOST_LABELS || measurement.id === opened.value)
    .flatMap((row) => {
      const point = placeOn(faceOf(row.measurement.of[0])?.label);
      return point ? [{ row, point, foot: toScreen(seen, point) }] : [];
    })
    .filter(({ foot: [x, y] }) => 2 * Math.abs(x) < size.width && 2 * Math.abs(y) < size.height)
    .sort((a, b) => b.foot[1] - a.foot[1]);
  const reach = size.height / 2 - MARGIN;
  return [...Map.groupBy(tied, ({ foot }) => (foot[0] < 0 ? -1 : 1))].flatMap(([side, column]) => {
    let above = reach + PITCH;
    return column.map(({ row, point, foot: [x, y] }, at) => {
      const lowest = PITCH * (column.length - 1 - at) - reach;
      above = Math.min(above - PITCH, Math.max(y + 2 * PITCH, lowest));
      return { row, point, side, offset: [side * (size.width / 2 - COLUMN_WIDTH) - x, above - y] };
    });
  });
});

const datumMarks = computed(() =>
  DATUM_NAMES.flatMap((name, at) => {
    const point = placeOn(datums.value[at]?.label);
    return point ? [{ name, point }] : [];
  }),
);
</script>

<template>
  <div role="group" aria-label="Labels on the part">
    <PartLabel v-for="{ name, point } in datumMarks" :key="name" :point :offset="[10, -24]">
      <b :title="`Datum ${name}`">{{ name }}</b>
    </PartLabel>
    <PartLabel
      v-for="{ row, point, offset, side } in placed"
      :key="row.measurement.id"
      :class="{ danger: row.taken?.verdict === 'fail' }"
      :point
      :offset
      :leftward="side < 0"
    >
      <button class="row" :title="row.measurement.id" @click="opened = row.measurement.id">
        {{ nameOfType(row.measurement.type) }} {{ valueOf(row) }}
      </button>
      <VerdictIcon :taken="row.taken" />
    </PartLabel>
  </div>
</template>
