<script setup lang="ts" generic="Format extends string">
import { ElButton } from 'element-plus';
import NoticeBox from '../shared/NoticeBox.vue';
import { useApp } from '../stores/app.ts';

/** `verb` leads each button's spoken name. */
defineProps<{ formats: Record<Format, string>; verb: string; isReady: boolean; error: string; done: string }>();
const emit = defineEmits<{ save: [format: Format] }>();
const app = useApp();
</script>

<template>
  <div class="row">
    <strong>Save as</strong>
    <ElButton
      v-for="(label, format) in formats"
      :key="format"
      type="primary"
      :aria-label="`${verb} ${label}`"
      :disabled="!!app.job || !isReady"
      @click="emit('save', format as Format)"
    >
      {{ label }}
    </ElButton>
  </div>
  <NoticeBox :text="error" />
  <NoticeBox kind="success" :text="done" />
</template>
