<script setup lang="ts">
import type { Waning } from '../../core/analysis/checks/scenario.ts';
import ChoiceField from './ChoiceField.vue';
import NumberField from './NumberField.vue';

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

defineProps<{ label: string }>();
const waning = defineModel<Waning>({ required: true });

/** An emptied field keeps its value, since a scenario has no gaps. */
function set(key: string, value?: number): void {
  if (value !== undefined) waning.value = { ...waning.value, [key]: value };
}
</script>

<template>
  <ChoiceField
    :label="label"
    :choices="WANINGS"
    :model-value="waning.kind"
    @update:model-value="waning = STARTING[$event ?? 'none']"
  />
  <NumberField
    v-if="waning.kind === 'percent'"
    label="Loss each year (%)"
    :model-value="waning.percentPerYear"
    @update:model-value="set('percentPerYear', $event)"
  />
  <template v-if="waning.kind === 'floor'">
    <NumberField label="Floor" :model-value="waning.floor" @update:model-value="set('floor', $event)" />
    <NumberField label="Reached in year" :model-value="waning.byYear" @update:model-value="set('byYear', $event)" />
  </template>
</template>
