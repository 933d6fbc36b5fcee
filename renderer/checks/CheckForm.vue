<script setup lang="ts">
import { ElButton } from 'element-plus';
import { shallowRef, useTemplateRef } from 'vue';
import type { CheckOrder } from '../../core/actions/run/check.ts';
import type { CheckTab } from '../../core/app/requests/checks.ts';
import { unanswered } from '../shared/asked-fields.ts';
import FormFields from '../shared/FormFields.vue';
import NoticeBox from '../shared/NoticeBox.vue';
import { useAction } from '../shared/use-action.ts';
import { useAnswers } from '../stores/answers.ts';
import { useApp } from '../stores/app.ts';

const { tab } = defineProps<{ tab: CheckTab }>();
const emit = defineEmits<{ start: [order: Omit<CheckOrder, 'runId'>] }>();

const app = useApp();
const { error, run } = useAction();
const answers = useAnswers(tab.name, () => tab);
const picker = useTemplateRef('picker');
const later = shallowRef<File>();

function start(): void {
  void run(async () => {
    const missing = unanswered(tab, answers.value);
    if (missing) throw new Error(missing);
    const file = later.value;
    if (file) await app.request('checkFileSize', { name: file.name, size: file.size });
    const laterCut = file && { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) };
    emit('start', { name: tab.name, request: answers.value, laterCut });
  });
}

/** A later cut is a test of the fit as it stands, so the form's suggestions are emptied until the user asks again. */
function takeFile(): void {
  later.value = picker.value?.files?.[0];
  const suggested = tab.fields.filter(({ kind, whenAbsent }) => kind === 'time' && whenAbsent);
  answers.value = Object.fromEntries(suggested.map(({ key }) => [key, undefined]));
  if (picker.value) picker.value.value = '';
}
</script>

<template>
  <section class="card">
    <p class="muted">{{ tab.purpose }}</p>
    <template v-if="tab.isOffered">
      <div v-if="tab.fields.length > 0" class="fields"><FormFields v-model="answers" :form="tab" /></div>
      <NoticeBox :text="error" />
      <div class="row">
        <ElButton type="primary" :disabled="!!app.job" @click="start">Run this check</ElButton>
        <template v-if="tab.takesLaterCut">
          <ElButton v-if="later" @click="later = undefined">Drop {{ later.name }}</ElButton>
          <ElButton v-else @click="picker?.click()">Add a later data cut</ElButton>
          <input ref="picker" type="file" hidden @change="takeFile" />
        </template>
      </div>
    </template>
  </section>
</template>
