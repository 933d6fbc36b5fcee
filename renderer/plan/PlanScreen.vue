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
import SettingRow from './SettingRow.vue';

const app = useApp();
const project = computed(() => app.project as ProjectState);
const plan = computed(() => project.value.draft.plan);
const { error, run } = useAction();
const { value: prior, error: priorError } = useQuery(
  () => project.value.draft,
  () => app.request('priorFigure', {}),
  { keepsOld: true },
);

function setOutcome(part: 'name' | 'unit', text?: string): void {
  void run(() => app.request('editPlan', { changes: [{ key: `outcome.${part}`, value: text?.trim() || undefined }] }));
}
</script>

<template>
  <ScreenHeader
    title="Plan"
    lead="The defaults are the paper’s. Each change is saved at once, and enters the audit trail."
  >
    <ElButton type="primary" @click="$router.push('/run')">Go on to the run</ElButton>
  </ScreenHeader>
  <NoticeBox :text="error || priorError" />
  <div class="columns">
    <div class="stack">
      <section class="card">
        <h2>Outcome</h2>
        <div class="fields">
          <TextField
            label="Name"
            placeholder="Outcome"
            is-lazy
            :model-value="plan.outcome?.name"
            @update:model-value="setOutcome('name', $event)"
          />
          <TextField
            label="Unit"
            is-lazy
            :model-value="plan.outcome?.unit"
            @update:model-value="setOutcome('unit', $event)"
          />
        </div>
      </section>
      <section v-for="{ title, settings } in project.settings" :key="title" class="card">
        <h2>{{ title }}</h2>
        <SettingRow v-for="setting in settings" :key="setting.key" :setting="setting" />
      </section>
    </div>
    <div class="stack beside">
      <section v-if="prior" class="card"><ChartFigure :figure="prior" /></section>
      <LockCard :project="project" />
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
.beside {
  position: sticky;
  top: 14px;
  max-height: calc(100vh - 28px);
  overflow-y: auto;
}
</style>
