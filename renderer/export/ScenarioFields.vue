<script setup lang="ts">
import type { Cycle, Scenario, Waning } from '../../core/analysis/checks/scenario.ts';
import { ANALYSIS_LABELS } from '../../core/report/labels/analysis.ts';
import ChoiceField from '../shared/ChoiceField.vue';
import NumberField from '../shared/NumberField.vue';

const CYCLES: Record<Cycle, string> = {
  week: 'A week',
  fortnight: 'Two weeks',
  'four-weeks': 'Four weeks',
  month: 'A month',
  quarter: 'Three months',
  'half-year': 'Six months',
  year: 'A year',
};
const WANINGS: Record<Waning['kind'], string> = {
  none: 'None',
  percent: 'A yearly percentage',
  floor: 'A fall to a floor',
};
const STARTING: Record<Waning['kind'], Waning> = {
  none: { kind: 'none' },
  percent: { kind: 'percent', percentPerYear: 5 },
  floor: { kind: 'floor', floor: 0, byYear: 25 },
};

const scenario = defineModel<Scenario>({ required: true });

/** An emptied field keeps its value, since a scenario has no gaps. */
function set(key: keyof Scenario, value: unknown): void {
  if (value !== undefined) scenario.value = { ...scenario.value, [key]: value };
}

function setWaning(key: string, value?: number): void {
  if (value !== undefined) set('waning', { ...scenario.value.waning, [key]: value });
}
</script>

<template>
  <ChoiceField
    label="Analysis"
    :choices="ANALYSIS_LABELS"
    :model-value="scenario.analysis"
    @update:model-value="set('analysis', $event)"
  />
  <ChoiceField
    label="Cycle length"
    :choices="CYCLES"
    :model-value="scenario.cycle"
    @update:model-value="set('cycle', $event)"
  />
  <NumberField
    label="Horizon (years)"
    :model-value="scenario.horizonYears"
    @update:model-value="set('horizonYears', $event)"
  />
  <ChoiceField
    label="Waning after the plateau"
    :choices="WANINGS"
    :model-value="scenario.waning.kind"
    @update:model-value="set('waning', $event && STARTING[$event])"
  />
  <NumberField
    v-if="scenario.waning.kind === 'percent'"
    label="Loss each year (%)"
    :model-value="scenario.waning.percentPerYear"
    @update:model-value="setWaning('percentPerYear', $event)"
  />
  <template v-if="scenario.waning.kind === 'floor'">
    <NumberField label="Floor" :model-value="scenario.waning.floor" @update:model-value="setWaning('floor', $event)" />
    <NumberField
      label="Reached in year"
      :model-value="scenario.waning.byYear"
      @update:model-value="setWaning('byYear', $event)"
    />
  </template>
</template>
