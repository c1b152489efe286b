<script setup lang="ts">
import { CircleAlert, CircleCheck, TriangleAlert } from '@lucide/vue';
import { describeQuality } from '../../../shared/result.ts';
import PanelSection from '../../controls/PanelSection.vue';
import { runningJob } from '../../state/application.ts';
import { doubt, explained, formatShare } from '../../state/doubt.ts';
import { unit } from '../../state/preferences.ts';
import { formatCount, formatLength, formatViolation } from '../../controls/quantity.ts';
import { model, result, scene } from '../../state/scene.ts';
import { step } from '../../state/workflow.ts';
import FitWarnings from './FitWarnings.vue';

const statuses = {
  converged: { name: 'Converged', icon: CircleCheck, tone: 'good', advice: '' },
  conflict: {
    name: 'Conflict',
    icon: CircleAlert,
    tone: 'danger',
    advice: 'Until the conflict is resolved, one of its constraints is left out of the fit.',
  },
  notConverged: {
    name: 'Not converged',
    icon: TriangleAlert,
    tone: 'warning',
    advice: 'These values are not final. Check the segments, or give the model start values.',
  },
};
</script>

<template>
  <PanelSection v-if="scene" title="Fit">
    <template v-if="result" #actions>
      <span v-if="result.provisional && result.status === 'converged'" class="muted"
        >Polishing…</span
      >
      <span v-else-if="result.status === 'converged' && doubt" class="status row warning">
        <TriangleAlert />{{ doubt }}
      </span>
      <span v-else class="status row" :class="statuses[result.status].tone">
        <component :is="statuses[result.status].icon" />
        {{ statuses[result.status].name }}
      </span>
    </template>
    <template v-if="result">
      <p v-if="result.status !== 'converged'" class="inset" :class="statuses[result.status].tone">
        {{ statuses[result.status].advice }}
      </p>
      <dl class="facts inset">
        <dt :title="describeQuality(result)">Scan explained</dt>
        <dd class="headline">{{ result.provisional ? '…' : formatShare(explained) }}</dd>
        <dt>RMS deviation</dt>
        <dd class="headline">{{ formatLength(result.rms, unit) }}</dd>
        <dt>Points fitted</dt>
        <dd>{{ formatCount(result.points) }}</dd>
        <template v-if="step === 'fit'">
          <dt>Mean deviation</dt>
          <dd>{{ formatLength(result.mean, unit) }}</dd>
          <dt>Largest deviation</dt>
          <dd>{{ formatLength(result.max, unit) }}</dd>
          <template v-if="result.constraints.length > 0">
            <dt>Constraint error</dt>
            <dd>{{ formatViolation(result.constraintError) }}</dd>
          </template>
          <dt>Time</dt>
          <dd>{{ (result.timings.total / 1000).toFixed(2) }} s</dd>
        </template>
      </dl>
      <FitWarnings />
    </template>
    <p v-else-if="runningJob" class="inset muted">{{ runningJob.title }}…</p>
    <p v-else-if="model" class="inset muted">
      Not fitted yet. Press Fit to find the model’s dimensions.
    </p>
    <p v-else class="inset muted">The fit appears here once there is a model.</p>
  </PanelSection>
</template>

<style scoped>
.status {
  gap: var(--space-1);
  font-weight: 500;
}
.headline {
  font-weight: 600;
}
</style>
