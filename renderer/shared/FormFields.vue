<script setup lang="ts">
import type { Form } from '../../core/analysis/checks/fields.ts';
import type { Waning } from '../../core/analysis/checks/scenario.ts';
import ChoiceField from './ChoiceField.vue';
import FigureFields from './FigureFields.vue';
import NumberField from './NumberField.vue';
import NumberListField from './NumberListField.vue';
import WaningFields from './WaningFields.vue';

/** Draws the fields that a check or an export declares. */
defineProps<{ form: Form }>();
const values = defineModel<Form['values']>({ required: true });

function set(key: string, value: unknown): void {
  values.value = { ...values.value, [key]: value };
}
</script>

<template>
  <template v-for="{ key, kind, label, whenAbsent, choices } in form.fields" :key="key">
    <ChoiceField
      v-if="choices"
      :label="label"
      :choices="choices"
      :model-value="values[key] as string"
      @update:model-value="set(key, $event)"
    />
    <NumberListField
      v-else-if="kind === 'numbers'"
      :label="label"
      :model-value="values[key] as number[]"
      @update:model-value="set(key, $event)"
    />
    <WaningFields
      v-else-if="kind === 'waning'"
      :label="label"
      :model-value="values[key] as Waning"
      @update:model-value="set(key, $event)"
    />
    <FigureFields
      v-else-if="kind === 'figures'"
      :label="label"
      :model-value="values[key] as object[]"
      @update:model-value="set(key, $event)"
    />
    <NumberField
      v-else
      :label="kind === 'time' ? `${label} (years)` : label"
      :placeholder="whenAbsent"
      :model-value="values[key] as number | undefined"
      @update:model-value="set(key, $event ?? (whenAbsent ? undefined : form.values[key]))"
    />
  </template>
</template>
