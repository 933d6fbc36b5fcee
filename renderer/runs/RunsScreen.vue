<script setup lang="ts">
import { ElButton, ElCheckbox } from 'element-plus';
import { computed, ref } from 'vue';
import { useRouter } from 'vue-router';
import { readableTime, STANDING_LABELS } from '../../core/report/tables/record.ts';
import type { RunSummary } from '../../core/store/runs.ts';
import BlockList from '../blocks/BlockList.vue';
import EmptyState from '../shared/EmptyState.vue';
import NoticeBox from '../shared/NoticeBox.vue';
import PageTurner from '../shared/PageTurner.vue';
import ScreenHeader from '../shared/ScreenHeader.vue';
import { useAction } from '../shared/use-action.ts';
import { useQuery } from '../shared/use-query.ts';
import { useApp } from '../stores/app.ts';
import UnfinishedCard from './UnfinishedCard.vue';

const PAGE_SIZE = 12;

const app = useApp();
const router = useRouter();
const { error, run: act } = useAction();
const page = ref(1);
const runs = computed(() => app.project?.runs.toReversed() ?? []);
const compared = ref<number[]>([]);
const pair = computed(() => (compared.value.length === 2 ? compared.value.toSorted((a, b) => a - b) : undefined));
const { value: comparison, error: comparisonError } = useQuery(
  () => pair.value,
  () => app.request('compareRuns', { first: pair.value?.[0] ?? 0, second: pair.value?.[1] ?? 0 }),
);

function toggle(id: number): void {
  compared.value = compared.value.includes(id)
    ? compared.value.filter((other) => other !== id)
    : [...compared.value.slice(-1), id];
}

function reopen({ id, kind, parentId }: RunSummary): void {
  if (kind === 'simulation') return void router.push({ path: '/simulation', query: { run: id } });
  app.chooseRun(kind === 'analysis' ? id : (parentId ?? undefined));
  void router.push(kind === 'analysis' ? '/results' : { path: '/checks', query: { check: kind } });
}

async function planFrom(runId: number): Promise<void> {
  if (await act(() => app.request('planFromRun', { runId }))) await router.push('/plan');
}
</script>

<template>
  <ScreenHeader title="Runs" lead="Nothing is ever deleted. Tick two analyses to compare them." />
  <NoticeBox :text="error || comparisonError" />
  <EmptyState v-if="runs.length === 0" text="No run has been saved yet." next="Go to the run" to="/run" />
  <section v-else class="card">
    <table aria-label="Runs">
      <thead>
        <tr>
          <th scope="col">Compare</th>
          <th scope="col" class="number">Run</th>
          <th scope="col">What</th>
          <th scope="col">Saved</th>
          <th scope="col">Standing</th>
          <th scope="col">Actions</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="run in runs.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE)" :key="run.id">
          <td>
            <ElCheckbox
              v-if="run.kind === 'analysis'"
              :model-value="compared.includes(run.id)"
              @change="toggle(run.id)"
            >
              <span class="unseen">Compare run {{ run.id }}</span>
            </ElCheckbox>
          </td>
          <td class="number">{{ run.id }}</td>
          <td>
            {{ run.label }} <span v-if="run.parentId" class="muted">(of run {{ run.parentId }})</span>
          </td>
          <td>{{ readableTime(run.savedAt) }}</td>
          <td :title="run.standing.reason">{{ STANDING_LABELS[run.standing.status] }}</td>
          <td class="actions">
            <ElButton link type="primary" :aria-label="`Open run ${run.id}`" @click="reopen(run)">Open</ElButton>
            <ElButton
              v-if="run.kind === 'analysis'"
              link
              type="primary"
              :aria-label="`New plan from run ${run.id}`"
              @click="planFrom(run.id)"
            >
              New plan
            </ElButton>
          </td>
        </tr>
      </tbody>
    </table>
    <PageTurner v-model="page" :total="runs.length" :size="PAGE_SIZE" />
  </section>
  <section v-if="pair && comparison" class="card">
    <h2>Run {{ pair[0] }} and run {{ pair[1] }} compared</h2>
    <BlockList :blocks="comparison" />
  </section>
  <UnfinishedCard />
</template>

<style scoped>
td {
  vertical-align: middle;
}
.el-checkbox {
  height: 22px;
}
.actions {
  white-space: nowrap;
}
</style>
