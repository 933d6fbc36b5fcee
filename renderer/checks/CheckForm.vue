<script setup lang="ts">
import { ElButton } from 'element-plus';
import { reactive, ref, shallowRef, useTemplateRef } from 'vue';
import type { CheckOrder } from '../../core/actions/run/check.ts';
import type { CheckName } from '../../core/analysis/checks/requests.ts';
import { ANALYSIS_LABELS, STATISTIC_LABELS } from '../../core/report/labels/analysis.ts';
import ScenarioFields from '../export/ScenarioFields.vue';
import ChoiceField from '../shared/ChoiceField.vue';
import NoticeBox from '../shared/NoticeBox.vue';
import NumberField from '../shared/NumberField.vue';
import NumberListField from '../shared/NumberListField.vue';
import { useAction } from '../shared/use-action.ts';
import { useApp } from '../stores/app.ts';
import { useScenario } from '../stores/scenario.ts';

const { name, followUp, engine } = defineProps<{ name: CheckName; followUp: number; engine: string }>();
const emit = defineEmits<{ start: [order: Omit<CheckOrder, 'runId'>] }>();

const PURPOSES: Record<CheckName, string> = {
  sensitivity:
    'Runs the analysis again under the paper’s other priors, plateau times from 6 to 10 years, other inclusion priors and standardising windows, and the other model.',
  'other-model': 'Runs the same plan under the other model, published or robust, and sets the two side by side.',
  backtest:
    'Tests both models against what they have not seen: the last part of your own data, a later data cut laid out as the original file, or a published mean. Give any of the three.',
  borrowing: 'Shows how much the Selected result depends on each external patient.',
  'tipping-point': 'State your conclusion. The external patients’ late values are then shifted until it flips.',
  comparators:
    'Sets BASE beside a power prior at several weights, and beside the log-linear mixed model that durability submissions often use.',
  projection:
    'Carries the result to your model’s horizon: the share of patients above each level, and when the mean falls below it.',
  'cross-check':
    engine === 'exact'
      ? 'Computes the same analysis by the paper’s own chains, and sets the two engines side by side. This takes minutes.'
      : 'Computes the same analysis with the exact engine, and sets the two side by side.',
};
const { none, ...BORROWING_ANALYSES } = ANALYSIS_LABELS;

const app = useApp();
const scenario = useScenario();
const { error, run } = useAction();
const numbers = reactive<Record<string, number | undefined>>({
  hideAfterYears: Number((followUp / 2).toPrecision(2)),
  fromYear: 0.5,
});
const analysis = ref('averaged');
const statistic = ref('lower');
const weights = ref([0, 0.1, 0.25, 0.5, 0.75, 1]);
const thresholds = ref([2, 5, 40]);
const picker = useTemplateRef('picker');
const later = shallowRef<File>();

function start(): void {
  const { hideAfterYears, value, year, level, fromYear } = numbers;
  const requests: Partial<Record<CheckName, unknown>> = {
    backtest: { hideAfterYears, figures: (value ?? year) === undefined ? [] : [{ year, value }] },
    borrowing: { year },
    'tipping-point': { analysis: analysis.value, statistic: statistic.value, year, level },
    comparators: { weights: weights.value, fromYear },
    projection: { ...scenario.current, thresholds: thresholds.value },
  };
  void run(async () => {
    const file = later.value;
    if (file) await app.request('checkFileSize', { name: file.name, size: file.size });
    const laterCut = file && { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) };
    emit('start', { name, request: requests[name] ?? {}, laterCut });
  });
}

/** A later cut is a test of the fit as it stands, so nothing is hidden unless the user asks again. */
function takeFile(): void {
  [later.value, numbers.hideAfterYears] = [picker.value?.files?.[0], undefined];
  if (picker.value) picker.value.value = '';
}
</script>

<template>
  <section class="card">
    <p class="muted">{{ PURPOSES[name] }}</p>
    <div v-if="!['sensitivity', 'other-model', 'cross-check'].includes(name)" class="fields">
      <template v-if="name === 'backtest'">
        <NumberField v-model="numbers.hideAfterYears" label="Hide visits after year" placeholder="Hide nothing" />
        <NumberField v-model="numbers.value" label="A published mean" placeholder="None" />
        <NumberField v-model="numbers.year" label="Its year" />
      </template>
      <template v-if="name === 'tipping-point'">
        <ChoiceField v-model="statistic" label="The conclusion is that" :choices="STATISTIC_LABELS" />
        <ChoiceField v-model="analysis" label="of the analysis" :choices="BORROWING_ANALYSES" />
        <NumberField v-model="numbers.level" label="is above" />
      </template>
      <NumberField
        v-if="name === 'borrowing' || name === 'tipping-point'"
        v-model="numbers.year"
        :label="name === 'borrowing' ? 'Year' : 'in year'"
        placeholder="At the plateau"
      />
      <template v-if="name === 'comparators'">
        <NumberListField v-model="weights" label="Power prior weights" />
        <NumberField v-model="numbers.fromYear" label="Mixed model from year" placeholder="0.5" />
      </template>
      <template v-if="name === 'projection'">
        <NumberListField v-model="thresholds" label="Levels" />
        <ScenarioFields v-model="scenario.current" />
      </template>
    </div>
    <NoticeBox :text="error" />
    <div class="row">
      <ElButton type="primary" :disabled="!!app.job" @click="start">Run this check</ElButton>
      <template v-if="name === 'backtest'">
        <ElButton v-if="later" @click="later = undefined">Drop {{ later.name }}</ElButton>
        <ElButton v-else @click="picker?.click()">Add a later data cut</ElButton>
        <input ref="picker" type="file" hidden @change="takeFile" />
      </template>
    </div>
  </section>
</template>
