<script setup lang="ts">
import { valueAt } from '../../core/differences.ts';
import NoticeBox from '../shared/NoticeBox.vue';
import TextField from '../shared/TextField.vue';
import { useAction } from '../shared/use-action.ts';
import { useApp } from '../stores/app.ts';

const FIELDS = [
  { key: 'title', label: 'Title of the dossier', placeholder: 'Long-term extrapolation', isWide: true },
  { key: 'question', label: 'The question that it answers', type: 'textarea', isWide: true },
  { key: 'studyNames.internal', label: 'Name of the trial', isWide: false },
  { key: 'studyNames.external', label: 'Name of the external study', isWide: false },
] as const;

const app = useApp();
const { error, run } = useAction();

const textOf = (key: string): string => (valueAt(app.project?.draft.plan, key) ?? '') as string;

function set(key: string, text = ''): void {
  void run(() => app.request('editPlan', { changes: [{ key, value: text.trim() || undefined }] }));
}
</script>

<template>
  <section class="card">
    <h2>The question</h2>
    <div class="pairs">
      <TextField
        v-for="{ key, isWide, ...field } in FIELDS"
        :key="key"
        v-bind="field"
        :class="{ wide: isWide }"
        is-lazy
        :model-value="textOf(key)"
        @update:model-value="set(key, $event)"
      />
    </div>
    <NoticeBox :text="error" />
    <slot />
  </section>
</template>

<style scoped>
.pairs {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 12px 14px;
}
.wide {
  grid-column: 1 / -1;
}
</style>
