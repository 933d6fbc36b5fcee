<script setup lang="ts">
import { ElButton } from 'element-plus';
import { computed, ref } from 'vue';
import type { ProjectState } from '../../core/app/protocol.ts';
import { differencesBetween } from '../../core/differences.ts';
import { readableTime } from '../../core/report/tables/record.ts';
import DataTable from '../blocks/DataTable.vue';
import { useExport } from '../export/use-export.ts';
import NoticeBox from '../shared/NoticeBox.vue';
import TextField from '../shared/TextField.vue';
import { useAction } from '../shared/use-action.ts';
import { useApp } from '../stores/app.ts';

const { project, misfits = 0 } = defineProps<{ project: ProjectState; misfits?: number }>();

const app = useApp();
const { error, run } = useAction();
const { error: exportError, done, save } = useExport();
const reason = ref('');

/** Once there are results, locking again would cost the base case its standing. A new scenario or data cut does not invite it. */
const mayRelock = computed(() => {
  const { lock: locked, draft, dossier } = project;
  if (!locked) return false;
  return dossier.needsReason || (app.analyses.length === 0 && differencesBetween(locked.plan, draft.plan).length > 0);
});

function saveAs(format: 'docx' | 'pdf'): void {
  save('analysis plan', format, (path, overwrite) => app.request('exportPlan', { path, overwrite, format }));
}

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
      Lock the plan before you see results, or even before the data arrive. Only what it names counts as pre-specified.
      <template v-if="app.analyses.length > 0">This project already has results, and a lock will say so.</template>
    </p>
    <DataTable v-if="project.departures.rows.length > 0" :table="project.departures" is-plain />
    <template v-if="mayRelock">
      <p v-if="project.departures.rows.length === 0">The plan has been edited since.</p>
      <TextField v-model="reason" label="Reason for replacing the locked plan" />
    </template>
    <NoticeBox
      v-if="misfits && (!project.lock || mayRelock)"
      kind="warning"
      text="This plan does not suit the data, as the top of this screen says. Settle that before you lock it."
    />
    <NoticeBox :text="error || exportError" />
    <div class="row">
      <ElButton v-if="!project.lock || mayRelock" :disabled="!!project.fault" @click="lock">{{
        project.lock ? 'Lock this plan instead' : 'Lock the plan'
      }}</ElButton>
      <span class="small muted">Save it for sign-off as</span>
      <ElButton link type="primary" aria-label="Save the plan as Word" :disabled="!!app.job" @click="saveAs('docx')"
        >Word</ElButton
      >
      <ElButton link type="primary" aria-label="Save the plan as PDF" :disabled="!!app.job" @click="saveAs('pdf')"
        >PDF</ElButton
      >
    </div>
    <NoticeBox kind="success" :text="done" />
  </section>
</template>
