<script setup lang="ts">
import { computed } from 'vue';
import type { DrawFormat } from '../../core/report/export-options.ts';
import DataTable from '../blocks/DataTable.vue';
import { unanswered } from '../shared/asked-fields.ts';
import FormFields from '../shared/FormFields.vue';
import LoadingCard from '../shared/LoadingCard.vue';
import NoticeBox from '../shared/NoticeBox.vue';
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
  () => subject,
  () => app.request('readDrawsForm', subject),
);
const options = useAnswers(subjectName(subject), () => form.value);
const missing = computed(() => unanswered(form.value, options.value));
const { value: preview, error: previewError } = useQuery(
  () => (form.value && !missing.value ? options.value : undefined),
  () => app.request('previewDraws', { ...subject, options: options.value }),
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
        :is-ready="!!preview && !missing"
        :error="error || formError || missing || previewError"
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
      <NoticeBox v-for="text in preview.cautions" :key="text" kind="warning" :text="text" />
      <DataTable :table="preview.table" is-plain />
      <ul class="small">
        <li v-for="note in preview.notes" :key="note">{{ note }}</li>
      </ul>
    </section>
    <LoadingCard v-else-if="!formError && !missing && !previewError" />
  </div>
</template>
