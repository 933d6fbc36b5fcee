<script setup lang="ts">
import { ElButton } from 'element-plus';
import { computed, ref, watch } from 'vue';
import { useRouter } from 'vue-router';
import type { ProjectState } from '../../core/app/protocol.ts';
import { inputLabels } from '../../core/report/tables/record.ts';
import DataTable from '../blocks/DataTable.vue';
import { useDescription } from '../data/use-description.ts';
import ReviewNotices from '../plan/ReviewNotices.vue';
import { useReview } from '../plan/use-review.ts';
import EmptyState from '../shared/EmptyState.vue';
import JobOutcome from '../shared/JobOutcome.vue';
import JobProgress from '../shared/JobProgress.vue';
import ScreenHeader from '../shared/ScreenHeader.vue';
import TextField from '../shared/TextField.vue';
import { useApp } from '../stores/app.ts';

const app = useApp();
const router = useRouter();
const project = computed(() => app.project as ProjectState);
const { value: description } = useDescription();
const { value: review, isLoading } = useReview();
const fault = computed(() => review.value?.fault ?? description.value?.fault);
const reason = ref('');

const changed = computed(() =>
  project.value.settings
    .flatMap(({ settings }) => settings)
    .filter(({ shown, usual }) => shown !== usual)
    .map((setting) => `${setting.label}: ${setting.shown}${setting.reason ? '' : ' (no reason given)'}`),
);
const isReady = computed(
  () =>
    !app.job &&
    !isLoading.value &&
    !fault.value &&
    (project.value.departures.rows.length === 0 || reason.value.trim() !== ''),
);

// How the run ends is read from the core's state and not from this request, which a reload would lose.
const start = (): void => void app.request('startRun', { reason: reason.value }).catch(() => undefined);
watch(
  () => app.state?.ended?.serial,
  () => {
    if (app.state?.ended?.kind !== 'analysis' || app.state.ended.error) return;
    app.chooseRun();
    void router.push('/results');
  },
);
// Loaded now, so that the results are drawn as soon as the run ends.
void import('../results/ResultsScreen.vue');
</script>

<template>
  <ScreenHeader title="Run" lead="Every run is saved with its files, plan and seed, and can be repeated exactly." />
  <EmptyState v-if="project.draft.inputs.length === 0" text="There are no data yet." next="Add the data" to="/data" />
  <template v-else>
    <JobProgress kind="analysis" />
    <JobOutcome kind="analysis" />
    <section class="card">
      <h2>What will be run</h2>
      <p>{{ inputLabels(project.draft.inputs).join(' and ') }}. {{ description?.account?.text }}</p>
      <p v-if="changed.length === 0">Every setting is at its default.</p>
      <ul v-else>
        <li v-for="line in changed" :key="line">{{ line }}</li>
      </ul>
      <ReviewNotices :review="review && { ...review, fault }" />
      <p v-if="review?.misfits.length"><RouterLink to="/plan">Go back to the plan</RouterLink>, or run it as it is.</p>
      <template v-if="project.departures.rows.length > 0">
        <DataTable :table="{ ...project.departures, title: 'This run departs from the locked plan' }" />
        <TextField v-model="reason" label="Reason for the departure" />
      </template>
      <p v-else-if="project.lock" class="muted">It follows the locked plan.</p>
      <p v-else class="muted">
        No plan is locked. To have the run count as pre-specified,
        <RouterLink to="/plan">lock the plan</RouterLink> first.
      </p>
      <div><ElButton type="primary" size="large" :disabled="!isReady" @click="start">Run the analysis</ElButton></div>
    </section>
  </template>
</template>
