<script setup lang="ts">
import { ElCheckbox } from 'element-plus';
import { computed, reactive, ref } from 'vue';
import type { Subject } from '../../core/actions/read/record.ts';
import type { AppendixFormat } from '../../core/report/export-options.ts';
import BlockList from '../blocks/BlockList.vue';
import MarkedText from '../blocks/MarkedText.vue';
import ChoiceField from '../shared/ChoiceField.vue';
import LoadingCard from '../shared/LoadingCard.vue';
import NumberField from '../shared/NumberField.vue';
import { useQuery } from '../shared/use-query.ts';
import { useApp } from '../stores/app.ts';
import SaveButtons from './SaveButtons.vue';
import { subjectName } from './subject.ts';
import { useExport } from './use-export.ts';

const FORMATS: Record<AppendixFormat, string> = { docx: 'Word', pdf: 'PDF', xlsx: 'Excel' };

const { subject } = defineProps<{ subject: Subject }>();

const app = useApp();
const { error, done, save } = useExport();
const { value: sections } = useQuery(
  () => subject,
  () => app.request('listSections', subject),
);
const leftOut = reactive(new Set<string>());
const confidential = reactive(new Set<string>());
const paper = ref<'a4' | 'letter'>('a4');
const decimals = ref<number>();
const redact = ref(false);
const textCleared = ref(false);
const pseudonyms = ref(false);
const options = computed(() => ({
  sections: leftOut.size > 0 ? sections.value?.map(({ id }) => id).filter((id) => !leftOut.has(id)) : undefined,
  confidential: [...confidential],
  paper: paper.value,
  decimals: decimals.value,
  redact: redact.value && confidential.size > 0,
  textCleared: textCleared.value,
  pseudonyms: pseudonyms.value,
}));
const { value: preview, error: previewError } = useQuery(
  () => options.value,
  () => app.request('previewAppendix', { ...subject, options: options.value }),
  { keepsOld: true },
);

const toggle = (set: Set<string>, id: string): unknown => set.delete(id) || set.add(id);

function saveAs(format: AppendixFormat): void {
  const what = `${subjectName(subject)} ${subject.response ? 'response' : 'appendix'}${options.value.redact ? ' redacted' : ''}`;
  save(what, format, (path, overwrite) =>
    app.request('exportAppendix', { ...subject, path, overwrite, format, options: options.value }),
  );
}
</script>

<template>
  <div class="with-preview">
    <section class="card">
      <SaveButtons
        :formats="FORMATS"
        verb="Save as"
        :is-ready="!!preview"
        :error="error || previewError"
        :done="done"
        @save="saveAs"
      />
      <div class="pair">
        <ChoiceField v-model="paper" label="Paper" :choices="{ a4: 'A4', letter: 'Letter' }" />
        <NumberField v-model="decimals" label="Decimals of the outcome" placeholder="Automatic" />
      </div>
      <ElCheckbox v-model="redact" :disabled="confidential.size === 0">Redact what is confidential</ElCheckbox>
      <ElCheckbox v-if="confidential.size > 0" v-model="textCleared"
        >The names, reasons and commentary that I typed may be shown</ElCheckbox
      >
      <ElCheckbox v-model="pseudonyms">Use pseudonyms for patients</ElCheckbox>
      <table aria-label="Sections">
        <thead>
          <tr>
            <th scope="col">Include</th>
            <th scope="col">Confidential</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="{ id, title } in sections" :key="id">
            <td>
              <ElCheckbox
                :model-value="!leftOut.has(id)"
                :disabled="!leftOut.has(id) && options.sections?.length === 1"
                @change="toggle(leftOut, id)"
                >{{ title }}</ElCheckbox
              >
            </td>
            <td>
              <ElCheckbox :model-value="confidential.has(id)" @change="toggle(confidential, id)"
                ><span class="unseen">Confidential: {{ title }}</span></ElCheckbox
              >
            </td>
          </tr>
        </tbody>
      </table>
      <p class="small muted">A confidential figure is also marked wherever another section repeats it.</p>
    </section>
    <section v-if="preview" class="card page" aria-label="Preview" tabindex="0">
      <div class="row spread">
        <span class="tag">Preview</span><span v-if="preview.header" class="tag caution">{{ preview.header }}</span>
      </div>
      <h2><MarkedText :text="preview.title" /></h2>
      <p class="muted"><MarkedText :text="preview.remarks.join(' ')" /></p>
      <template v-for="section in preview.sections" :key="section.id">
        <h2><MarkedText :text="section.title" /></h2>
        <BlockList :blocks="section.blocks" />
      </template>
      <p class="small muted">{{ preview.footer }}</p>
    </section>
    <LoadingCard v-else-if="!previewError" />
  </div>
</template>

<style scoped>
td {
  padding-block: 3px;
}
.el-checkbox {
  height: auto;
  min-height: 22px;
  margin: 0;
  white-space: normal;
}
.pair {
  display: grid;
  grid-template-columns: 2fr 3fr;
  gap: 12px;
}
.page {
  max-height: calc(100vh - 180px);
  overflow-y: auto;
}
</style>
