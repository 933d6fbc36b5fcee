<script setup lang="ts">
import type { DrawFormat } from '../../core/report/export-options.ts';
import DataTable from '../blocks/DataTable.vue';
import FormFields from '../shared/FormFields.vue';
import LoadingCard from '../shared/LoadingCard.vue';
import { useQuery } from '../shared/use-query.ts';
import { useAnswers } from '../stores/answers.ts';
import { useApp } from '../stores/app.ts';
import SaveButtons from './SaveButtons.vue';
import { useExport } from './use-export.ts';
import type { Subject } from '../../core/actions/read/record.ts';
import { subjectName } from './subject.ts';

const FORMATS: Record<DrawFormat, string> = { xlsx: 'Excel', csv: 'CSV', coda: 'CODA' };

const { subject } = defineProps<{ subject: Subject }>();

const app = useApp();
const { error, done, save } = useExport();
const { value: form, error: formError } = useQuery(
  () => subject.runId,
  () => app.request('readDrawsForm', { runId: subject.runId }),
);
const options = useAnswers('projection', () => form.value);
const { value: preview, error: previewError } = useQuery(
  () => form.value && [subject.runId, options.value],
  () => app.request('previewDraws', { runId: subject.runId, options: options.value }),
  { keepsOld: true },
);

function saveAs(format: DrawFormat): void {
  save(`${subjectName(subject)} draws`, format, (path, overwrite) =>
    app.request('exportDraws', { ...subject, path, overwrite, format, options: options.value }),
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
        :error="error || formError || previewError"
        :done="done"
        @save="saveAs"
      />
      <p v-if="subject.dossierId" class="small muted">
        These are the base case’s draws. For a scenario’s, choose its run above.
      </p>
      <FormFields v-if="form" v-model="options" :form="form" />
    </section>
    <section v-if="preview" class="card">
      <h2>{{ preview.table.title }}</h2>
      <DataTable :table="preview.table" is-plain />
      <ul class="small">
        <li v-for="note in preview.notes" :key="note">{{ note }}</li>
      </ul>
    </section>
    <LoadingCard v-else-if="!formError && !previewError" />
  </div>
</template>
