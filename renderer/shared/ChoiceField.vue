<script setup lang="ts" generic="Value extends string | string[] | undefined">
import { ElOption, ElSelect } from 'element-plus';
import { computed } from 'vue';
import FieldFrame from './FieldFrame.vue';

const { choices, placeholder = 'Choose' } = defineProps<{
  label: string;
  /** Values, or pairs of a value and its label, or labels by value. */
  choices: readonly (string | readonly [string, string])[] | Record<string, string>;
  placeholder?: string;
  isOptional?: boolean;
  /** Lets the user type a value that is not offered. */
  isOpen?: boolean;
}>();
const model = defineModel<Value>();
const options = computed(() =>
  (Array.isArray(choices)
    ? (choices as (string | [string, string])[])
    : Object.entries(choices as Record<string, string>)
  ).map((choice) => (typeof choice === 'string' ? [choice, choice] : choice)),
);

/**
 * A list that is placed on the page moves when the page scrolls behind a dialog, and is put back a frame later. A click
 * that is pressed before that and released after it falls on two options, and chooses neither.
 */
const PLACED_ON_THE_WINDOW = { strategy: 'fixed' } as const;

/** The list keeps Escape to itself even while it is closed, and a dialog around it would never hear the key. */
function passOnEscape({ target, key, code }: KeyboardEvent): void {
  if ((target as HTMLElement).ariaExpanded !== 'true')
    document.dispatchEvent(new KeyboardEvent('keydown', { key, code }));
}
</script>

<template>
  <FieldFrame v-slot="{ id }" :label="label" @keydown.esc.capture="passOnEscape">
    <ElSelect
      :id="id"
      v-model="model"
      :placeholder="placeholder"
      :multiple="Array.isArray(model)"
      :clearable="isOptional"
      :filterable="isOpen || options.length > 12"
      :allow-create="isOpen"
      :reserve-keyword="false"
      :persistent="false"
      :popper-options="PLACED_ON_THE_WINDOW"
      default-first-option
    >
      <ElOption v-for="[value, text] in options" :key="value" :value="value" :label="text" />
    </ElSelect>
  </FieldFrame>
</template>
