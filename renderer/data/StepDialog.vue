<script setup lang="ts">
import { ElButton, ElDialog } from 'element-plus';
import { computed, reactive, ref } from 'vue';
import type { DataDescription } from '../../core/actions/read/describe-data.ts';
import type { Step } from '../../core/data/settings.ts';
import { STEP_LABELS } from '../../core/report/labels/data.ts';
import { numberFrom } from '../../core/wording.ts';
import ChoiceField from '../shared/ChoiceField.vue';
import NoticeBox from '../shared/NoticeBox.vue';
import NumberField from '../shared/NumberField.vue';
import TextField from '../shared/TextField.vue';
import { useApp } from '../stores/app.ts';

type Kind = Step['step'];

const { description } = defineProps<{ description: DataDescription; error: string }>();
const emit = defineEmits<{ add: [step: unknown]; close: [] }>();

const ACTIONS = { exclude: 'Leave them out', keep: 'Keep them', lastAsBaseline: 'Use the last as time 0' };
const COMBINATIONS = { mean: 'Their mean', median: 'Their median', first: 'The first', last: 'The last' };

const COVARIATE_ACTIONS = {
  excludeMissing: 'Leave out the patients who have no value',
  fillMissing: 'Fill in a missing value',
  firstValue: 'Take the value at the first visit',
  recode: 'Read some values as another, or as missing',
  asCategories: 'Take its values for categories',
};
/** Stands before a study's name among the choices of whom a step applies to. */
const NAMED = 'study:';

const covariates = useApp().project?.draft.plan.covariates ?? [];
const kinds = Object.entries(STEP_LABELS).filter(([name]) => name !== 'covariate' || covariates.length > 0);
const hasSeveral = description.studies.length > 1;
const scopes = [
  ['internal', 'The internal study'],
  ['external', hasSeveral ? 'Every external study' : 'The external study'],
  ...description.studies.map(({ name }) => [NAMED + name, name]),
] as [string, string][];

const place = description.fault?.place;
const { drop, recoded, action: covariateAction = 'excludeMissing', ...fields } = place?.stepFields ?? {};
const kind = ref((place?.step ?? 'excludePatient') as Kind);
const text = reactive<Record<string, string | undefined>>({
  mode: drop ? 'drop' : 'keep',
  action: 'exclude',
  using: 'mean',
  covariateAction,
  written: place?.text,
  ...fields,
});
const numbers = reactive<Record<string, number | undefined>>({});
const values = ref<string[]>(drop ?? recoded ?? []);
const offered = computed(() => (text.column === fields.column ? (drop ?? place?.choices ?? []) : []));
const units = fields.from === undefined ? [] : (place?.choices ?? []);
const columns = computed(() => [...new Set(description.files.flatMap(({ preview }) => preview?.columns ?? []))]);

function covariateDetails(): Record<string, unknown> | undefined {
  const { covariate, covariateAction: action, replacement = '' } = text;
  const to = numberFrom(replacement) ?? (replacement.trim() || undefined);
  if (action !== 'recode') return { covariate, action, to: action === 'fillMissing' ? to : undefined };
  return values.value.length > 0 ? { covariate, action, from: values.value, to: to ?? null } : undefined;
}

function add(): void {
  const { study = '', reason } = text;
  const scope = study.startsWith(NAMED) ? { externalStudy: study.slice(NAMED.length) } : { study: study || undefined };
  emit('add', { step: kind.value, ...details.value, ...scope, reason });
}

const details = computed((): Record<string, unknown> | undefined => {
  const { subject, column, mode = '', action, using, written, from, to, covariate } = text;
  const { row, year, fromYear, toYear, value = null, factor, offset } = numbers;
  const byKind = {
    filter: column && values.value.length > 0 && { column, [mode]: values.value },
    excludePatient: subject && { subject },
    excludeVisit: subject && (row ?? year) !== undefined && { subject, row, year },
    window: (fromYear ?? toYear) !== undefined && { fromYear, toYear },
    beforeTreatment: { action },
    combineRepeats: { using },
    substitute: written && { text: written, value },
    convertUnit: from && to && factor !== undefined && { from, to, factor, offset, column: text.unitColumn },
    covariate: covariate && covariateDetails(),
  };
  return (text.reason?.trim() && byKind[kind.value]) || undefined;
});
</script>

<template>
  <ElDialog
    :model-value="true"
    title="Add a preparation step"
    width="520"
    :close-on-click-modal="false"
    @close="emit('close')"
  >
    <div class="stack">
      <ChoiceField v-model="kind" label="Step" :choices="kinds" />
      <template v-if="kind === 'filter'">
        <ChoiceField v-model="text.column" label="Column" :choices="columns" />
        <ChoiceField
          v-model="text.mode"
          label="Rows with these values are"
          :choices="{ keep: 'Kept, and no others', drop: 'Left out' }"
        />
        <ChoiceField
          v-model="values"
          label="Values"
          :choices="offered"
          is-open
          placeholder="Choose, or type each value and press Enter"
        />
      </template>
      <ChoiceField
        v-if="kind === 'excludePatient' || kind === 'excludeVisit'"
        v-model="text.subject"
        label="Patient"
        :choices="description.account?.subjects ?? []"
        is-open
      />
      <template v-if="kind === 'excludeVisit'">
        <NumberField v-model="numbers.row" label="Row in the file" />
        <NumberField v-model="numbers.year" label="Or its time (years)" />
      </template>
      <template v-if="kind === 'window'">
        <NumberField v-model="numbers.fromYear" label="From (years)" placeholder="The start" />
        <NumberField v-model="numbers.toYear" label="Up to (years)" placeholder="The end" />
      </template>
      <ChoiceField
        v-if="kind === 'beforeTreatment'"
        v-model="text.action"
        label="What to do with them"
        :choices="ACTIONS"
      />
      <ChoiceField v-if="kind === 'combineRepeats'" v-model="text.using" label="Value to use" :choices="COMBINATIONS" />
      <template v-if="kind === 'substitute'">
        <TextField v-model="text.written" label="As written in the file" placeholder="Such as <1" />
        <NumberField v-model="numbers.value" label="Read it as" placeholder="Missing" />
      </template>
      <template v-if="kind === 'convertUnit'">
        <div class="fields">
          <ChoiceField v-model="text.from" label="From the unit" :choices="units" is-open placeholder="Such as IU/mL" />
          <ChoiceField v-model="text.to" label="To the unit" :choices="units" is-open placeholder="Such as %" />
          <NumberField v-model="numbers.factor" label="Multiply by" />
          <NumberField v-model="numbers.offset" label="Then add" placeholder="Nothing" />
        </div>
        <ChoiceField
          v-model="text.unitColumn"
          label="Column that names the unit"
          :choices="columns"
          placeholder="As the file shows"
          is-optional
        />
      </template>
      <template v-if="kind === 'covariate'">
        <ChoiceField v-model="text.covariate" label="Covariate" :choices="covariates" />
        <ChoiceField v-model="text.covariateAction" label="What to do" :choices="COVARIATE_ACTIONS" />
        <template v-if="text.covariateAction === 'recode'">
          <ChoiceField
            v-model="values"
            label="Values"
            :choices="recoded ?? place?.choices ?? []"
            is-open
            placeholder="Choose, or type each value and press Enter"
          />
          <TextField v-model="text.replacement" label="Read them as" placeholder="Missing" />
        </template>
        <TextField
          v-if="text.covariateAction === 'fillMissing'"
          v-model="text.replacement"
          label="Fill in"
          placeholder="The median, or the commonest category, of the patient’s study"
        />
      </template>
      <ChoiceField
        v-model="text.study"
        label="Applies to"
        :choices="scopes"
        :placeholder="hasSeveral ? 'Every study' : 'Both studies'"
        is-optional
      />
      <TextField v-model="text.reason" label="Reason" />
      <NoticeBox :text="error" />
    </div>
    <template #footer>
      <ElButton @click="emit('close')">Cancel</ElButton>
      <ElButton type="primary" :disabled="!details" @click="add">Add the step</ElButton>
    </template>
  </ElDialog>
</template>
