<script setup lang="ts">
import type { DrawFormat } from '../../core/report/export-options.ts';
import DataTable from '../blocks/DataTable.vue';
import FormFields from '../shared/FormFields.vue';
import { useQuery } from '../shared/use-query.ts';
import { useAnswers } from '../stores/answers.ts';
import { useApp } from '../stores/app.ts';
import SaveButtons from './SaveButtons.vue';
import { useExport } from './use-export.ts';

const FORMATS: Record<DrawFormat, string> = { xlsx: 'Excel', csv: 'CSV', coda: 'CODA' };

const { runId } = defineProps<{ runId: number }>();

const app = useApp();
const { error, done, save } = useExport();
const { value: form } = useQuery(
  () => runId,
  () => app.request('readDrawsForm', { runId }),
);
const options = useAnswers('projection', () => form.value);
const { value: preview, error: previewError } = useQuery(
  () => form.value && [runId, options.value],
  () => app.request('previewDraws', { runId, options: options.value }),
  { keepsOld: true },
);

function saveAs(format: DrawFormat): void {
  save(`run ${runId} draws`, format, (path, overwrite) =>
    app.request('exportDraws', { runId, path, overwrite, format, options: options.value }),
  );
}
</script>

<template>
  <div class="with-preview">
    <section class="card">
      <SaveButtons
        :formats="FORMATS"
        verb="Save draws as"
        :is-ready="!!preview"
        :error="error || previewError"
        :done="done"
        @save="saveAs"
      />
      <FormFields v-if="form" v-model="options" :form="form" />
    </section>
    <section v-if="preview" class="card">
      <h2>{{ preview.table.title }}</h2>
      <DataTable :table="preview.table" is-plain />
      <ul class="small">
        <li v-for="note in preview.notes" :key="note">{{ note }}</li>
      </ul>
    </section>
  </div>
</template>
