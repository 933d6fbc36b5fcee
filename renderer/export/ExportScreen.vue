<script setup lang="ts">
import { ElTabPane, ElTabs } from 'element-plus';
import { computed, ref } from 'vue';
import { useRoute } from 'vue-router';
import EmptyState from '../shared/EmptyState.vue';
import JobProgress from '../shared/JobProgress.vue';
import RunPicker from '../shared/RunPicker.vue';
import ScreenHeader from '../shared/ScreenHeader.vue';
import { useApp } from '../stores/app.ts';
import AppendixPanel from './AppendixPanel.vue';
import DrawsPanel from './DrawsPanel.vue';
import InputsPanel from './InputsPanel.vue';

const app = useApp();
const route = useRoute();
const tab = ref('appendix');
/** A simulation has an appendix too, and is reached from its own screen. */
const study = computed(() => app.project?.runs.find(({ id }) => String(id) === route.query.study));
</script>

<template>
  <ScreenHeader
    title="Export"
    lead="The appendix for the dossier, draws for the economic model, and the files for a reviewer."
  >
    <span v-if="study" class="tag">Run {{ study.id }}: {{ study.label }}</span>
    <RunPicker v-else />
  </ScreenHeader>
  <JobProgress kind="export" />
  <AppendixPanel v-if="study" :key="study.id" :run-id="study.id" />
  <EmptyState v-else-if="!app.run" text="There is nothing to export yet." next="Go to the run" to="/run" />
  <ElTabs v-else v-model="tab">
    <ElTabPane name="appendix" label="Appendix"><AppendixPanel :key="app.run.id" :run-id="app.run.id" /></ElTabPane>
    <ElTabPane name="draws" label="Draws" lazy><DrawsPanel :run-id="app.run.id" /></ElTabPane>
    <ElTabPane name="inputs" label="Files and plan" lazy
      ><InputsPanel :key="app.run.id" :run-id="app.run.id"
    /></ElTabPane>
  </ElTabs>
</template>
