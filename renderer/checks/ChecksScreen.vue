<script setup lang="ts">
import { ElTabPane, ElTabs } from 'element-plus';
import { ref, shallowRef, watch } from 'vue';
import { useRoute } from 'vue-router';
import type { CheckOrder } from '../../core/actions/run/check.ts';
import SectionCard from '../blocks/SectionCard.vue';
import EmptyState from '../shared/EmptyState.vue';
import JobOutcome from '../shared/JobOutcome.vue';
import JobProgress from '../shared/JobProgress.vue';
import LoadingCard from '../shared/LoadingCard.vue';
import NoticeBox from '../shared/NoticeBox.vue';
import RunPicker from '../shared/RunPicker.vue';
import ScreenHeader from '../shared/ScreenHeader.vue';
import { useQuery } from '../shared/use-query.ts';
import { useApp } from '../stores/app.ts';
import CheckForm from './CheckForm.vue';

const app = useApp();
const tab = ref(String(useRoute().query.check ?? 'sensitivity'));
const refused = shallowRef<string[]>([]);
const { value: checks, error } = useQuery(
  // Not asked again for each variation while a check is still adding them.
  () => app.run && [app.run.id, app.state?.ended?.serial],
  async () => ({ runId: app.run?.id, ...(await app.request('readChecks', { runId: app.run?.id ?? 0 })) }),
  { keepsOld: true },
);

watch(tab, () => (refused.value = []));

/** A failure is shown from the core's state. */
async function start(order: Omit<CheckOrder, 'runId'>): Promise<void> {
  refused.value = [];
  const laterCut = order.laterCut && { ...order.laterCut, bytes: order.laterCut.bytes as Uint8Array<ArrayBuffer> };
  const outcome = await app.request('runCheck', { ...order, laterCut, runId: app.run?.id ?? 0 }).catch(() => undefined);
  refused.value = outcome?.refused ?? [];
}
</script>

<template>
  <ScreenHeader
    title="Checks"
    lead="Does the conclusion survive other assumptions? Try a check here. To print it in the dossier, add it to the plan."
    ><RunPicker
  /></ScreenHeader>
  <EmptyState v-if="!app.run" text="Checks start from a finished analysis." next="Go to the run" to="/run" />
  <template v-else>
    <NoticeBox :text="error" />
    <ElTabs v-if="checks?.runId === app.run.id" v-model="tab">
      <ElTabPane v-for="check in checks.tabs" :key="check.name" :name="check.name" :label="check.title" lazy>
        <div class="stack">
          <CheckForm :key="app.run.id" :tab="check" @start="start" />
          <template v-if="tab === check.name">
            <JobProgress kind="check" />
            <JobOutcome kind="check" />
            <NoticeBox v-for="text in refused" :key="text" kind="warning" :text="text" />
            <SectionCard
              v-for="section in checks.sections.filter(({ id }) => id === tab)"
              :key="section.id"
              :section="section"
            />
          </template>
        </div>
      </ElTabPane>
    </ElTabs>
    <LoadingCard v-else-if="!error" />
  </template>
</template>
