<script setup lang="ts">
import { ElButton, ElProgress } from 'element-plus';
import { computed } from 'vue';
import type { JobKind } from '../../core/app/protocol.ts';
import { useApp } from '../stores/app.ts';
import { roughDuration } from './durations.ts';

const MOST_PARTS = 8;

const { kind } = defineProps<{ kind: JobKind }>();
const app = useApp();
const job = computed(() => (app.job?.kind === kind ? app.job : undefined));
const timeLeft = computed(() => {
  const { seconds = 0, fraction = 0 } = job.value ?? {};
  return seconds > 0.5 && fraction > 0.005
    ? `About ${roughDuration((seconds * (1 - fraction)) / fraction)} left`
    : 'Working out the time left';
});
const parts = computed(() => {
  const all = job.value?.parts ?? [];
  return all.length > MOST_PARTS
    ? all.filter(({ fraction }) => fraction > 0 && fraction < 1).slice(0, MOST_PARTS)
    : all;
});
</script>

<template>
  <section v-if="job" class="card" aria-label="Progress">
    <div class="row spread">
      <div>
        <h2>{{ job.label }}</h2>
        <p class="muted">{{ job.stage }}</p>
      </div>
      <ElButton @click="app.request('cancel', {})">Cancel</ElButton>
    </div>
    <ElProgress :percentage="Math.floor(100 * job.fraction)" :stroke-width="10" :aria-label="job.label" />
    <p class="muted">{{ timeLeft }}. You can use the other screens meanwhile.</p>
    <div v-if="parts.length > 0" class="fields">
      <div v-for="part in parts" :key="part.name" class="small">
        {{ part.name }}
        <ElProgress :percentage="Math.floor(100 * part.fraction)" :aria-label="part.name" />
      </div>
    </div>
  </section>
</template>
