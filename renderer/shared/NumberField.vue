<script setup lang="ts">
import { ElInput } from 'element-plus';
import { ref, watch } from 'vue';
import { numberFrom } from '../../core/wording.ts';
import FieldFrame from './FieldFrame.vue';

const { placeholder = '', fault = '' } = defineProps<{ label: string; placeholder?: string; fault?: string }>();
const model = defineModel<number | undefined>();
const text = ref(String(model.value ?? ''));
const unreadable = ref('');
watch(model, (value) => ([text.value, unreadable.value] = [String(value ?? ''), '']));

/** A comma could be either mark, so it is refused. Text that is refused gives way to the value in force. */
function commit(): void {
  const typed = text.value.trim();
  const number = numberFrom(typed);
  unreadable.value = number !== undefined || typed === '' ? '' : `“${typed}” was not taken. Type a number such as 0.5.`;
  text.value = String(model.value ?? '');
  if (!unreadable.value) model.value = number;
}
</script>

<template>
  <FieldFrame v-slot="{ id }" :label="label" :fault="unreadable || fault">
    <ElInput :id="id" v-model="text" inputmode="decimal" :placeholder="placeholder" @change="commit" />
  </FieldFrame>
</template>
