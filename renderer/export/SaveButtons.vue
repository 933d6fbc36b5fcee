<script setup lang="ts" generic="Format extends string">
import { ElButton } from 'element-plus';
import NoticeBox from '../shared/NoticeBox.vue';
import type { Query } from '../shared/use-query.ts';
import { useApp } from '../stores/app.ts';
import type { Exporting } from './use-export.ts';

/** `verb` leads each button's spoken name. Nothing is saved while `preview` is loading or has failed. */
const { preview = undefined } = defineProps<{
  formats: Record<Format, string>;
  verb: string;
  exporting: Exporting;
  preview?: Query<unknown>;
}>();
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
      :disabled="!!app.job || (preview && !preview.value.value)"
      @click="emit('save', format as Format)"
    >
      {{ label }}
    </ElButton>
  </div>
  <NoticeBox :text="exporting.error.value || preview?.error.value" />
  <NoticeBox kind="success" :text="exporting.done.value" />
</template>
