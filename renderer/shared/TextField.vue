<script setup lang="ts">
import { ElInput } from 'element-plus';
import { ref, watch } from 'vue';
import FieldFrame from './FieldFrame.vue';

const {
  type = 'text',
  placeholder = '',
  isLazy,
} = defineProps<{
  label: string;
  type?: 'text' | 'password';
  placeholder?: string;
  /** Reports the text only when the user leaves the field, as when each change enters the audit trail. */
  isLazy?: boolean;
}>();
const model = defineModel<string>({ default: '' });
const text = ref(model.value);
watch(model, (value) => (text.value = value));
</script>

<template>
  <FieldFrame v-slot="{ id }" :label="label">
    <ElInput
      :id="id"
      v-model="text"
      :type="type"
      :placeholder="placeholder"
      @input="isLazy || (model = $event)"
      @change="model = $event"
    />
  </FieldFrame>
</template>
