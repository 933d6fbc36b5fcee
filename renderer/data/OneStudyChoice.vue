<script setup lang="ts">
import { ElButton } from 'element-plus';
import type { Place } from '../../core/errors.ts';
import NoticeBox from '../shared/NoticeBox.vue';
import { useAction } from '../shared/use-action.ts';
import { useApp } from '../stores/app.ts';

/** The cures for a model that takes one external study, where `place` is of such a refusal. */
defineProps<{ place?: Place; isBeside?: boolean }>();

const app = useApp();
const { error, run } = useAction();

function set(key: string, value: string, reason: string): void {
  void run(async () => {
    await app.request('editPlan', { changes: [{ key, value }], reason });
    await app.request('giveReason', { key, reason });
  });
}
</script>

<template>
  <div v-if="place?.setting === 'soleStudy' && (!isBeside || place.choices?.length)" class="row">
    <ElButton
      v-if="!isBeside"
      size="small"
      type="primary"
      @click="set('model', 'mixture', 'It takes all the evidence.')"
      >Use the mixture model</ElButton
    >
    <ElButton
      v-for="name in place.choices"
      :key="name"
      size="small"
      @click="set('soleStudy', name, 'The model takes one external study.')"
    >
      {{ isBeside ? `Run it on ${name}` : `Use only ${name}` }}
    </ElButton>
    <NoticeBox :text="error" />
  </div>
</template>
