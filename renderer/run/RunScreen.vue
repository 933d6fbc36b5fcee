<script setup lang="ts">
import { ElButton, ElCheckbox } from 'element-plus';
import { computed, ref, watch } from 'vue';
import { useRouter } from 'vue-router';
import type { ProjectState } from '../../core/app/protocol.ts';
import { inputLabels } from '../../core/report/tables/record.ts';
import { listed } from '../../core/wording.ts';
import DataTable from '../blocks/DataTable.vue';
import OneStudyChoice from '../data/OneStudyChoice.vue';
import { useDescription } from '../data/use-description.ts';
import { useStartDossier } from '../dossier/use-start-dossier.ts';
import ReviewNotices from '../plan/ReviewNotices.vue';
import { usePlanned } from '../plan/use-planned.ts';
import { useReview } from '../plan/use-review.ts';
import EmptyState from '../shared/EmptyState.vue';
import JobOutcome from '../shared/JobOutcome.vue';
import JobProgress from '../shared/JobProgress.vue';
import NoticeBox from '../shared/NoticeBox.vue';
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
const { value: planned } = usePlanned();
const startDossier = useStartDossier();
const namesOf = (parts: readonly { name: string }[] = []): string => parts.map(({ name }) => name).join('; ') || 'none';
const wantsCompanion = ref(true);
const beside = computed(() => review.value?.beside);
const withCompanion = computed(() => wantsCompanion.value && !!beside.value && !beside.value.fault);

const changed = computed(() =>
  project.value.settings
    .flatMap(({ settings }) => settings)
    .filter(({ shown, usual }) => shown !== usual)
    .map(
      (setting) => `${setting.label}: ${setting.shown}${setting.reason || setting.isAsked ? '' : ' (no reason given)'}`,
    ),
);
const isReady = computed(() => !app.job && !isLoading.value && !fault.value && !project.value.fault);
const hasReason = computed(() => reason.value.trim() !== '');
const departs = computed(() => project.value.departures.rows.length > 0);

// How the run ends is read from the core's state and not from this request, which a reload would lose.
const start = (): void =>
  void app.request('startRun', { reason: reason.value, withCompanion: withCompanion.value }).catch(() => undefined);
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
      <p>{{ listed(inputLabels(project.draft.inputs)) }}. {{ description?.account?.text }}</p>
      <p v-if="changed.length === 0">Every setting is at its default.</p>
      <ul v-else>
        <li v-for="line in changed" :key="line">{{ line }}</li>
      </ul>
      <p v-if="planned">
        Scenarios: {{ namesOf([...planned.scenarios, ...planned.standardScenarios]) }}. Checks:
        {{ namesOf(planned.checks) }}.
      </p>
      <ReviewNotices :review="review && { ...review, fault }" />
      <p v-if="review?.misfits.length"><RouterLink to="/plan">Go back to the plan</RouterLink>, or run it as it is.</p>
      <p>
        The base case is the {{ project.draft.plan.model }} model. <RouterLink to="/plan">The plan</RouterLink> chooses
        it.
      </p>
      <template v-if="beside?.fault">
        <p class="muted">The {{ beside.model }} model cannot be run beside it. {{ beside.fault.message }}</p>
        <OneStudyChoice :place="beside.fault.place" is-beside />
      </template>
      <template v-else-if="beside">
        <NoticeBox
          v-for="text in beside.misfits"
          :key="text"
          kind="warning"
          :text="`Under the ${beside.model} model: ${text}`"
        />
      </template>
      <template v-if="departs">
        <DataTable :table="{ ...project.departures, title: 'This run departs from the locked plan' }" />
        <TextField
          v-model="reason"
          label="Reason for the departure"
          :hint="project.dossier.needsReason ? '' : 'The dossier needs no new reason.'"
        />
      </template>
      <p v-else-if="project.lock" class="muted">It follows the locked plan.</p>
      <p v-else class="muted">
        No plan is locked. To have the run count as pre-specified,
        <RouterLink to="/plan">lock the plan</RouterLink> first.
      </p>
      <div>
        <ElButton
          type="primary"
          size="large"
          :disabled="!isReady || (project.dossier.needsReason && !hasReason)"
          @click="startDossier(reason)"
          >Run the dossier</ElButton
        >
      </div>
    </section>
    <section class="card">
      <h2>A quick look first</h2>
      <p class="muted">Runs the base case without its scenarios and checks. A dossier on the same plan takes it up.</p>
      <ElCheckbox v-if="beside && !beside.fault" v-model="wantsCompanion"
        >Run the {{ beside.model }} model beside it</ElCheckbox
      >
      <div><ElButton :disabled="!isReady || (departs && !hasReason)" @click="start">Run the analysis</ElButton></div>
    </section>
  </template>
</template>
