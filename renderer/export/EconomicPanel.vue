<script setup lang="ts">
import { computed, ref } from 'vue';
import type { Subject } from '../../core/actions/read/record.ts';
import DataTable from '../blocks/DataTable.vue';
import FormFields from '../shared/FormFields.vue';
import LoadingCard from '../shared/LoadingCard.vue';
import TextField from '../shared/TextField.vue';
import { useQuery } from '../shared/use-query.ts';
import { useAnswers } from '../stores/answers.ts';
import { useApp } from '../stores/app.ts';
import SaveButtons from './SaveButtons.vue';
import { subjectName } from './subject.ts';
import { useExport } from './use-export.ts';

const { subject } = defineProps<{ subject: Subject }>();

const app = useApp();
const { error, done, save } = useExport();
const { value: form, error: formError } = useQuery(
  () => subject.runId,
  () => app.request('readEconomicForm', { runId: subject.runId }),
);
const options = useAnswers('projection', () => form.value);
const typedNames = ref('');
const order = computed(() => ({
  ...subject,
  options: options.value,
  stateNames: typedNames.value.trim() ? typedNames.value.split(';').map((name) => name.trim()) : undefined,
}));
const { value: preview, error: previewError } = useQuery(
  () => form.value && order.value,
  () => app.request('previewEconomicModel', order.value),
  { keepsOld: true },
);

function saveWorkbook(): void {
  save(`${subjectName(subject)} model inputs`, 'xlsx', (path, overwrite) =>
    app.request('exportEconomicModel', { ...order.value, path, overwrite }),
  );
}
</script>

<template>
  <div class="with-preview">
    <section class="card">
      <SaveButtons
        :formats="{ xlsx: 'Excel' }"
        verb="Save the model’s inputs as"
        :is-ready="!!preview"
        :error="error || formError || previewError"
        :done="done"
        @save="saveWorkbook"
      />
      <FormFields v-if="form" v-model="options" :form="form" />
      <TextField
        v-model="typedNames"
        label="Names of the states, from the lowest"
        :placeholder="`${preview?.states.rows.length ?? 'The'} names, with ; between them`"
        is-lazy
      />
    </section>
    <section v-if="preview" class="card">
      <h2>One workbook for your model</h2>
      <p>{{ preview.text }}</p>
      <DataTable :table="preview.states" is-plain />
      <p class="muted">
        Its front sheet has a scenario picker, a deterministic or probabilistic switch and a draw number. They drive the
        range Model_inputs, with the mean and the share in each state at every cycle. It has no macros.
      </p>
    </section>
    <LoadingCard v-else-if="!formError && !previewError" />
  </div>
</template>
