<script setup lang="ts">
import { Document, Folder, Top } from '@element-plus/icons-vue';
import { ElButton, ElDialog } from 'element-plus';
import { ref, watch } from 'vue';
import type { FileChoice } from '../../core/app/desktop.ts';
import NoticeBox from '../shared/NoticeBox.vue';
import TextField from '../shared/TextField.vue';
import { useQuery } from '../shared/use-query.ts';
import { useApp } from '../stores/app.ts';

const { choice } = defineProps<{ choice: FileChoice }>();
const emit = defineEmits<{ answer: [path?: string] }>();

const app = useApp();
const folder = ref<string>();
const name = ref(choice.suggested ?? '');
const { value: listing, error } = useQuery(
  () => [folder.value],
  () => app.request('listFolder', { path: folder.value || undefined, extension: choice.extension }),
  { keepsOld: true },
);
watch(listing, (listed) => listed && (folder.value = listed.path));

/** The folder may have been typed a moment ago, so it is asked for afresh. A whole path in the name stands as it is. */
async function accept(): Promise<void> {
  const typed = name.value.trim();
  if (/^([a-z]:)?[/\\]/i.test(typed)) return emit('answer', typed);
  const listed = await app
    .request('listFolder', { path: folder.value || undefined, extension: '' })
    .catch(() => undefined);
  if (typed && listed) emit('answer', listed.path + typed);
}
</script>

<template>
  <ElDialog :model-value="true" :title="choice.title" width="600" :close-on-click-modal="false" @close="emit('answer')">
    <div class="stack">
      <TextField v-model="folder" label="Folder" is-lazy />
      <NoticeBox :text="error" />
      <div v-if="listing" class="entries">
        <ElButton text :icon="Top" @click="folder = listing.parent">Up one folder</ElButton>
        <ElButton
          v-for="entry in listing.folders"
          :key="entry"
          text
          :icon="Folder"
          @click="folder = listing.path + entry"
          >{{ entry }}</ElButton
        >
        <ElButton
          v-for="entry in listing.files"
          :key="entry"
          text
          :bg="entry === name"
          :icon="Document"
          @click="name = entry"
          @dblclick="accept"
        >
          {{ entry }}
        </ElButton>
      </div>
      <TextField v-model="name" label="File name" @keyup.enter="accept" />
    </div>
    <template #footer>
      <ElButton @click="emit('answer')">Cancel</ElButton>
      <ElButton type="primary" :disabled="!name.trim()" @click="accept">{{
        choice.mode === 'open' ? 'Open' : 'Save'
      }}</ElButton>
    </template>
  </ElDialog>
</template>

<style scoped>
.entries {
  display: grid;
  align-content: start;
  height: 240px;
  padding: 4px;
  border: 1px solid var(--line);
  border-radius: 6px;
  overflow: auto;
}
.entries .el-button {
  justify-content: start;
  margin: 0;
}
</style>
