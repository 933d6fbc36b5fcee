<script setup lang="ts">
import { ElButton } from 'element-plus';
import { computed } from 'vue';
import type { DataDescription } from '../../core/actions/read/describe-data.ts';
import type { EventKinds } from '../../core/data/settings.ts';
import { EVENT_LABELS } from '../../core/report/labels/data.ts';
import DataTable from '../blocks/DataTable.vue';
import ChoiceField from '../shared/ChoiceField.vue';
import NoticeBox from '../shared/NoticeBox.vue';
import { useAction } from '../shared/use-action.ts';
import { useApp } from '../stores/app.ts';

const { description } = defineProps<{ description: DataDescription }>();

const app = useApp();
const { error, run } = useAction();
const events = computed(() => app.project?.draft.plan.events);
const named = computed(() =>
  Object.entries(events.value ?? {}).flatMap(([meaning, labels]) =>
    [labels].flat().map((label) => ({ kind: String(label), meaning })),
  ),
);
const isSame = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();
const kinds = computed(() => {
  const found = description.files.flatMap(({ preview }) => preview?.eventKinds ?? []);
  const all = [...found, ...named.value.map(({ kind }) => kind)];
  return all.filter((kind, k) => all.findIndex((other) => isSame(kind, other)) === k);
});
const meaningOf = (kind: string): string | undefined => named.value.find((own) => isSame(own.kind, kind))?.meaning;

function save(value: EventKinds | undefined): void {
  void run(() => app.request('editPlan', { changes: [{ key: 'events', value }] }));
}

function set(kind: string, meaning?: string): void {
  const all = [...named.value.filter((own) => !isSame(own.kind, kind)), ...(meaning ? [{ kind, meaning }] : [])];
  const lists: Record<string, string[]> = {};
  for (const own of all) (lists[own.meaning] ??= []).push(own.kind);
  save(all.length > 0 ? lists : undefined);
}
</script>

<template>
  <section v-if="kinds.length > 0 || events" class="card" aria-label="Events">
    <div class="row spread">
      <div>
        <h2>Events</h2>
        <p class="muted">Say what each kind means. A patient’s first event counts, and later values are left out.</p>
      </div>
      <ElButton v-if="events" link type="primary" @click="save(undefined)">Use no events</ElButton>
    </div>
    <div class="fields">
      <ChoiceField
        v-for="kind in kinds"
        :key="kind"
        :label="kind"
        :choices="EVENT_LABELS"
        :placeholder="events ? 'Choose' : 'Not used'"
        is-optional
        :is-wanted="description.fault?.place?.setting === 'events' && !meaningOf(kind)"
        :model-value="meaningOf(kind)"
        @update:model-value="set(kind, $event)"
      />
    </div>
    <DataTable v-if="description.account?.events" :table="description.account.events" />
    <NoticeBox :text="error" />
  </section>
</template>
