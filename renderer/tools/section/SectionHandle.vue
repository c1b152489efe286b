<script setup lang="ts">
import PlaneHandle from '../../viewport/PlaneHandle.vue';
import { placed, slideTo } from './cutting.ts';
</script>

<template>
  <PlaneHandle :plane="placed" label="Section plane" @slide="slideTo" />
</template>
