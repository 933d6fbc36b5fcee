<script setup lang="ts">
import { ElButton, ElCheckbox } from 'element-plus';
import { computed, ref } from 'vue';
import type { Subject } from '../../core/actions/read/record.ts';
import DataTable from '../blocks/DataTable.vue';
import { unanswered } from '../shared/asked-fields.ts';
import FormFields from '../shared/FormFields.vue';
import LoadingCard from '../shared/LoadingCard.vue';
import NoticeBox from '../shared/NoticeBox.vue';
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
  () => subject,
  () => app.request('readEconomicForm', subject),
);
const options = useAnswers(subjectName(subject), () => form.value);
const missing = computed(() => unanswered(form.value, options.value));
const isConfidential = ref(false);
const typedNames = ref('');
const order = computed(() => ({
  ...subject,
  options: options.value,
  stateNames: typedNames.value.trim() ? typedNames.value.split(';').map((name) => name.trim()) : undefined,
}));
const { value: preview, error: previewError } = useQuery(
  () => (form.value && !missing.value ? order.value : undefined),
  () => app.request('previewEconomicModel', order.value),
  { keepsOld: true },
);

function saveWorkbook(): void {
  save(`${subjectName(subject)} model inputs`, 'xlsx', (path, overwrite) =>
    app.request('exportEconomicModel', { ...order.value, isConfidential: isConfidential.value, path, overwrite }),
  );
}
</script>

<template>
  <div class="with-preview">
    <section class="card">
      <SaveButtons
        :formats="{ xlsx: 'Excel' }"
        verb="Save the model’s inputs as"
        :is-ready="!!preview && !missing"
        :error="error || formError || missing || previewError"
        :done="done"
        @save="saveWorkbook"
      />
      <FormFields v-if="form" v-model="options" :form="form" />
      <TextField
        v-model="typedNames"
        label="Names of the states, from the lowest"
        :placeholder="`${preview?.tables[0].rows.length ?? 'The'} names, with ; between them`"
        is-lazy
      />
      <ElCheckbox v-model="isConfidential">Mark it as confidential</ElCheckbox>
    </section>
    <section v-if="preview" class="card">
      <h2>One workbook for your model</h2>
      <template v-if="preview.isChanged">
        <NoticeBox kind="warning" :text="`${preview.source} The front sheet will say so.`" />
        <div><ElButton @click="options = form?.values ?? {}">Undo these changes</ElButton></div>
      </template>
      <p v-else>{{ preview.source }}</p>
      <DataTable v-for="table in preview.tables" :key="table.id" :table="table" is-plain />
      <p class="muted">
        {{ preview.text }} The front sheet has a scenario picker, a deterministic or probabilistic switch and a draw
        number. They drive the mean, the share in each state, the chances of moving between states and any share still
        responding. It has no macros.
      </p>
    </section>
    <LoadingCard v-else-if="!formError && !missing && !previewError" />
  </div>
</template>
