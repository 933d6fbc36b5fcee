<script setup lang="ts">
import { ElButton } from 'element-plus';
import { computed } from 'vue';
import { useRouter } from 'vue-router';
import type { OutputOf } from '../../core/app/request-table.ts';
import type { Block } from '../../core/report/document.ts';
import BlockList from '../blocks/BlockList.vue';
import SectionCard from '../blocks/SectionCard.vue';
import NoticeBox from '../shared/NoticeBox.vue';
import { useAction } from '../shared/use-action.ts';
import { useApp } from '../stores/app.ts';

const { results } = defineProps<{ results: OutputOf<'readResults'> }>();
const app = useApp();
const router = useRouter();
const { error, run } = useAction();
const durability = computed(() => results.sections.find(({ id }) => id === 'durability'));

function blocksOf(id: string, ...kinds: Block['kind'][]): Block[] {
  return (
    results.sections.find((section) => section.id === id)?.blocks.filter((block) => kinds.includes(block.kind)) ?? []
  );
}

/** The Checks screen shows its progress and how it ends. */
async function setCompanionBeside(): Promise<void> {
  await router.push({ path: '/checks', query: { check: 'other-model' } });
  await app.request('runCheck', { runId: app.run?.id ?? 0, name: 'other-model', request: {} }).catch(() => undefined);
}

/** The base case is the plan's model, so this changes the plan, and the run is then made afresh. */
function makeBaseCase(runId: number): void {
  void run(async () => {
    await app.request('planFromRun', { runId });
    await router.push('/run');
  });
}
</script>

<template>
  <div class="glance">
    <section class="card">
      <h2>Summary</h2>
      <BlockList :blocks="blocksOf('summary', 'paragraph', 'warning')" />
      <NoticeBox v-for="text in results.warnings" :key="text" kind="warning" :text="text" />
      <div v-if="results.missingCompanion">
        <ElButton :disabled="!!app.job" @click="setCompanionBeside"
          >Run the {{ results.missingCompanion }} model beside it</ElButton
        >
      </div>
    </section>
    <section class="card">
      <h2>The long-term trend</h2>
      <BlockList :blocks="blocksOf('trend', 'figure')" />
    </section>
  </div>
  <SectionCard v-if="durability" :section="durability" />
  <section v-if="results.sideBySide.length > 0" class="card">
    <h2>The models side by side</h2>
    <BlockList :blocks="results.sideBySide" />
    <NoticeBox :text="error" />
    <div class="row">
      <ElButton
        v-for="{ model, runId } in results.otherModels"
        :key="model"
        :disabled="!!app.job"
        @click="makeBaseCase(runId)"
      >
        Make the {{ model }} model the base case
      </ElButton>
    </div>
  </section>
  <section class="card"><BlockList :blocks="blocksOf('trend', 'table')" /></section>
</template>

<style scoped>
.glance {
  display: grid;
  grid-template-columns: minmax(0, 5fr) minmax(0, 6fr);
  gap: 14px;
}
</style>
