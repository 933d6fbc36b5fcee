<script setup lang="ts">
import { ElButton } from 'element-plus';
import { ref } from 'vue';
import type { ProjectState } from '../../core/app/protocol.ts';
import { readableTime } from '../../core/report/tables/record.ts';
import DataTable from '../blocks/DataTable.vue';
import NoticeBox from '../shared/NoticeBox.vue';
import TextField from '../shared/TextField.vue';
import { useAction } from '../shared/use-action.ts';
import { useApp } from '../stores/app.ts';

defineProps<{ project: ProjectState; misfits?: number }>();

const app = useApp();
const { error, run } = useAction();
const reason = ref('');

async function lock(): Promise<void> {
  if (await run(() => app.request('lockPlan', { reason: reason.value }))) reason.value = '';
}
</script>

<template>
  <section class="card">
    <div class="row">
      <h2>Pre-specification</h2>
      <span class="tag" :class="{ good: project.lock }">{{ project.lock ? 'Locked' : 'Not locked' }}</span>
    </div>
    <p v-if="project.lock" class="muted">
      Locked by {{ project.lock.user }} on {{ readableTime(project.lock.at) }},
      {{ project.lock.earlierRuns > 0 ? 'after results had been seen' : 'before any run' }}.
    </p>
    <p v-else class="muted">
      Lock the plan and the files before you see results. Later runs are then marked as pre-specified, or as departures
      with a reason.
      <template v-if="app.analyses.length > 0">This project already has results, and a lock will say so.</template>
    </p>
    <template v-if="project.departures.rows.length > 0">
      <DataTable :table="project.departures" is-plain />
      <TextField v-model="reason" label="Reason for replacing the locked plan" />
    </template>
    <NoticeBox
      v-if="misfits && (!project.lock || project.departures.rows.length > 0)"
      kind="warning"
      text="This plan does not suit the data, as the top of this screen says. Settle that before you lock it."
    />
    <NoticeBox :text="error" />
    <div v-if="!project.lock || project.departures.rows.length > 0">
      <ElButton @click="lock">{{ project.lock ? 'Lock this plan instead' : 'Lock the plan' }}</ElButton>
    </div>
  </section>
</template>
