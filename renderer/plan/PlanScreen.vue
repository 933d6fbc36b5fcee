<script setup lang="ts">
import { ElButton } from 'element-plus';
import { computed } from 'vue';
import type { ProjectState } from '../../core/app/protocol.ts';
import ChartFigure from '../blocks/ChartFigure.vue';
import NoticeBox from '../shared/NoticeBox.vue';
import ScreenHeader from '../shared/ScreenHeader.vue';
import TextField from '../shared/TextField.vue';
import { useAction } from '../shared/use-action.ts';
import { useQuery } from '../shared/use-query.ts';
import { useApp } from '../stores/app.ts';
import LockCard from './LockCard.vue';
import PartsCard from './PartsCard.vue';
import ProposalsCard from './ProposalsCard.vue';
import QuestionCard from './QuestionCard.vue';
import ReviewNotices from './ReviewNotices.vue';
import SettingRow from './SettingRow.vue';
import { useReview } from './use-review.ts';

const app = useApp();
const project = computed(() => app.project as ProjectState);
const plan = computed(() => project.value.draft.plan);
const { error, run } = useAction();
const { value: prior, error: priorError } = useQuery(
  () => project.value.draft,
  () => app.request('priorFigure', {}),
  { keepsOld: true },
);

const { value: review, error: reviewError } = useReview();

const questionSettings = computed(() => project.value.settings[0].settings);
const outcomeSettings = computed(() => project.value.settings[1].settings);
const mainGroups = computed(() => project.value.settings.slice(2).filter(({ isAdvanced }) => !isAdvanced));
const advancedGroups = computed(() => project.value.settings.filter(({ isAdvanced }) => isAdvanced));
const advancedChanges = computed(
  () => advancedGroups.value.flatMap(({ settings }) => settings).filter(({ shown, usual }) => shown !== usual).length,
);
/** Once a plan is locked or has been run, what the data suggest is still there, but folded away. */
const isFresh = computed(() => !project.value.lock && app.analyses.length === 0);

function set(key: string, text?: string): void {
  void run(() => app.request('editPlan', { changes: [{ key, value: text?.trim() || undefined }] }));
}
</script>

<template>
  <ScreenHeader
    title="Plan"
    lead="Start from what your data suggest, or from the paper’s defaults. Each change is saved at once, and enters the audit trail."
  >
    <ElButton :type="isFresh && review?.proposals.length ? 'default' : 'primary'" @click="$router.push('/run')"
      >Go on to the run</ElButton
    >
  </ScreenHeader>
  <NoticeBox :text="error || priorError || reviewError" />
  <NoticeBox
    v-if="!plan.better && isFresh"
    kind="info"
    text="Is a higher or a lower value better for the patient? The proposals and the wording depend on it."
  >
    <div class="row">
      <ElButton size="small" @click="set('better', 'higher')">Higher is better</ElButton>
      <ElButton size="small" @click="set('better', 'lower')">Lower is better</ElButton>
    </div>
  </NoticeBox>
  <ProposalsCard v-if="review?.proposals.length" :proposals="review.proposals" :is-open="isFresh" />
  <ReviewNotices :review="review" />
  <div class="columns">
    <div class="stack">
      <QuestionCard>
        <SettingRow v-for="setting in questionSettings" :key="setting.key" :setting="setting" />
      </QuestionCard>
      <section class="card">
        <h2>Outcome</h2>
        <div class="fields">
          <TextField
            label="Name"
            placeholder="Outcome"
            is-lazy
            :model-value="plan.outcome?.name"
            @update:model-value="set('outcome.name', $event)"
          />
          <TextField
            label="Unit"
            is-lazy
            :model-value="plan.outcome?.unit"
            @update:model-value="set('outcome.unit', $event)"
          />
        </div>
        <SettingRow v-for="setting in outcomeSettings" :key="setting.key" :setting="setting" />
      </section>
      <section v-for="{ title, settings } in mainGroups" :key="title" class="card">
        <h2>{{ title }}</h2>
        <SettingRow
          v-for="setting in settings"
          :key="setting.key"
          :setting="setting"
          :suggested="setting.key === 'tail' ? review?.whyTail : undefined"
        />
      </section>
      <PartsCard />
      <details class="card">
        <summary>
          Priors and computation
          <span v-if="advancedChanges > 0" class="muted">({{ advancedChanges }} changed from the default)</span>
        </summary>
        <section v-for="{ title, settings } in advancedGroups" :key="title" class="stack group">
          <h2>{{ title }}</h2>
          <SettingRow v-for="setting in settings" :key="setting.key" :setting="setting" />
        </section>
      </details>
    </div>
    <div class="stack beside">
      <LockCard :project="project" :misfits="review?.misfits.length" />
      <section v-if="prior" class="card"><ChartFigure :figure="prior" /></section>
    </div>
  </div>
</template>

<style scoped>
.columns {
  display: grid;
  grid-template-columns: minmax(0, 4fr) minmax(0, 3fr);
  gap: 14px;
  align-items: start;
}
.group {
  margin-top: 20px;
}
.beside {
  position: sticky;
  top: 14px;
  max-height: calc(100vh - 28px);
  overflow-y: auto;
}
</style>
