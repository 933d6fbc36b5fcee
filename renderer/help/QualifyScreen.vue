<script setup lang="ts">
import { ElButton } from 'element-plus';
import { shallowRef } from 'vue';
import type { OutputOf } from '../../core/app/request-table.ts';
import BlockList from '../blocks/BlockList.vue';
import JobProgress from '../shared/JobProgress.vue';
import NoticeBox from '../shared/NoticeBox.vue';
import ScreenHeader from '../shared/ScreenHeader.vue';
import { useAction } from '../shared/use-action.ts';
import { useApp } from '../stores/app.ts';
import { useFiles } from '../stores/files.ts';

const app = useApp();
const files = useFiles();
const { error, run } = useAction();
const outcome = shallowRef<OutputOf<'qualify'>>();

function start(): void {
  const suggested = `BASE Workbench qualification ${new Date().toLocaleDateString('sv')}.pdf`;
  outcome.value = undefined;
  void run(async () => {
    outcome.value = await files.save({ title: 'Save the report', extension: 'pdf', suggested }, (path, overwrite) =>
      app.request('qualify', { path, overwrite }),
    );
  });
}
</script>

<template>
  <ScreenHeader title="Qualify" lead="Evidence for your quality group that the product works on this machine." />
  <section class="card">
    <p>
      This checks the installed files, runs cases whose answers are known, and saves, verifies and exports a temporary
      project. The dated PDF gives the expected value, the observed value and the tolerance of every check. Your own
      projects are not touched.
    </p>
    <div><ElButton type="primary" :disabled="!!app.job" @click="start">Qualify this installation</ElButton></div>
  </section>
  <JobProgress kind="qualify" />
  <NoticeBox :text="error" />
  <template v-if="outcome">
    <NoticeBox :kind="outcome.ok ? 'success' : 'error'" :text="`${outcome.verdict}\nThe report is ${outcome.path}`" />
    <section class="card">
      <details v-for="{ id, title, blocks } in outcome.sections" :key="id">
        <summary>{{ title }}</summary>
        <BlockList :blocks="blocks" />
      </details>
    </section>
  </template>
</template>
