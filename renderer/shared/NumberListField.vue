<script setup lang="ts">
import { computed, ref } from 'vue';
import { numberFrom } from '../../core/wording.ts';
import TextField from './TextField.vue';

/** With a placeholder, which says what stands for it, the list may be empty. */
const { placeholder = '' } = defineProps<{ label: string; placeholder?: string }>();
const model = defineModel<number[]>({ required: true });
const fault = ref('');
/** Changing it redraws the field, so that refused text gives way to the values in force. */
const refusals = ref(0);
const text = computed(() => model.value.join('; '));

/** "1,5" could be one number or two, so a comma separates only when a space follows it. */
function commit(typed = ''): void {
  const numbers = typed
    .trim()
    .split(/\s*;\s*|,?\s+/)
    .filter(Boolean)
    .map(numberFrom);
  const isRead = (numbers.length > 0 || placeholder !== '') && numbers.every((number) => number !== undefined);
  fault.value = isRead ? '' : `“${typed}” was not taken. Type numbers such as 0.5; 2.`;
  if (isRead) model.value = numbers;
  else refusals.value++;
}
</script>

<template>
  <TextField
    :key="refusals"
    :label="label"
    :placeholder="placeholder"
    :fault="fault"
    is-lazy
    :model-value="text"
    @update:model-value="commit"
  />
</template>
