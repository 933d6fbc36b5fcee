<script setup lang="ts">
import { ElButton } from 'element-plus';
import { ref, useTemplateRef } from 'vue';

defineProps<{ title: string; hint: string }>();
const emit = defineEmits<{ files: [files: File[]] }>();
const input = useTemplateRef('input');
const isOver = ref(false);

function take(files?: FileList | null): void {
  isOver.value = false;
  if (files?.length) emit('files', [...files]);
  // Cleared, so that the same file can be chosen again after it has been corrected.
  if (input.value) input.value.value = '';
}
</script>

<template>
  <div
    class="zone"
    role="group"
    :aria-label="title"
    :class="{ over: isOver }"
    @dragover.prevent="isOver = true"
    @dragleave="isOver = false"
    @drop.prevent="take($event.dataTransfer?.files)"
  >
    <h2>{{ title }}</h2>
    <p class="muted">{{ hint }}</p>
    <ElButton @click="input?.click()">Choose a file</ElButton>
    <span class="small muted">or drop it here</span>
    <input ref="input" type="file" hidden @change="take(input?.files)" />
  </div>
</template>

<style scoped>
.zone {
  display: flex;
  flex-direction: column;
  align-items: center;
  gap: 8px;
  padding: 28px 18px 22px;
  border: 1.5px dashed var(--field-line);
  border-radius: 10px;
  background: var(--surface);
  text-align: center;
}
p {
  flex: 1;
}
.over {
  border-color: var(--accent);
  background: var(--tint);
}
</style>
