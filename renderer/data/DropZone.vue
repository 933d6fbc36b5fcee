<script setup lang="ts">
import { ref } from 'vue';
import FileButton from './FileButton.vue';

defineProps<{ title: string; hint: string }>();
const emit = defineEmits<{ files: [files: File[]] }>();
const isOver = ref(false);

function take(files?: FileList | null): void {
  isOver.value = false;
  if (files?.length) emit('files', [...files]);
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
    <FileButton @files="emit('files', $event)">Choose a file</FileButton>
    <span class="small muted">or drop it here</span>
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
