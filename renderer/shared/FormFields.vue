<script setup lang="ts">
import { computed } from 'vue';
import type { Form } from '../../core/analysis/checks/fields.ts';
import type { Waning } from '../../core/analysis/checks/scenario.ts';
import { askedFields } from './asked-fields.ts';
import ChoiceField from './ChoiceField.vue';
import FigureFields from './FigureFields.vue';
import NumberField from './NumberField.vue';
import NumberListField from './NumberListField.vue';
import TimeField from './TimeField.vue';
import WaningFields from './WaningFields.vue';

/** Draws the fields that a check or an export declares. */
const { form } = defineProps<{ form: Form }>();
const values = defineModel<Form['values']>({ required: true });

const shown = computed(() => askedFields(form, values.value));

const numberAt = (key: string): number | undefined => values.value[key] as number | undefined;

/** A field that must have a value goes back to its first one when it is emptied. */
function set(key: string, value: unknown): void {
  const mayBeEmpty = form.fields.find((field) => field.key === key)?.whenAbsent !== undefined;
  values.value = { ...values.value, [key]: value ?? (mayBeEmpty ? undefined : form.values[key]) };
}
</script>

<template>
  <template v-for="{ key, kind, label, whenAbsent, choices } in shown" :key="key">
    <ChoiceField
      v-if="choices"
      :label="label"
      :choices="choices"
      :placeholder="whenAbsent"
      :model-value="values[key] as string"
      @update:model-value="set(key, $event)"
    />
    <NumberListField
      v-else-if="kind === 'numbers'"
      :label="label"
      :placeholder="whenAbsent"
      :model-value="(values[key] ?? []) as number[]"
      @update:model-value="set(key, $event.length > 0 ? $event : undefined)"
    />
    <WaningFields
      v-else-if="kind === 'waning'"
      :unit="form.timeUnit"
      :label="label"
      :placeholder="whenAbsent && 'As in the plan'"
      :horizon-years="(values.horizonYears ?? 30) as number"
      :model-value="values[key] as Waning"
      @update:model-value="set(key, $event)"
    />
    <FigureFields
      v-else-if="kind === 'figures'"
      :unit="form.timeUnit"
      :label="label"
      :model-value="values[key] as object[]"
      @update:model-value="set(key, $event)"
    />
    <TimeField
      v-else-if="kind === 'time'"
      :label="label"
      :unit="form.timeUnit"
      :placeholder="whenAbsent"
      :model-value="numberAt(key)"
      @update:model-value="set(key, $event)"
    />
    <NumberField
      v-else
      :label="label"
      :placeholder="whenAbsent"
      :model-value="numberAt(key)"
      @update:model-value="set(key, $event)"
    />
  </template>
</template>
