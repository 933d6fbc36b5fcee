<script setup lang="ts">
import { ElButton } from 'element-plus';
import { computed, nextTick, ref, useTemplateRef } from 'vue';
import type { OutputOf } from '../../core/app/request-table.ts';
import BlockList from '../blocks/BlockList.vue';
import NoticeBox from '../shared/NoticeBox.vue';
import TextField from '../shared/TextField.vue';
import { useAction } from '../shared/use-action.ts';
import { useApp } from '../stores/app.ts';

const { section, isFolded } = defineProps<{
  section: OutputOf<'readDossier'>['sections'][number];
  dossierId: number;
  isFolded: boolean;
  isEditable: boolean;
}>();

const app = useApp();
const { error, isBusy, run } = useAction();
const card = useTemplateRef('card');
const isOpen = ref(!isFolded);
/** Undefined except while the commentary is being written. */
const typed = ref<string>();
const results = computed(() => section.blocks.filter(({ isCommentary }) => !isCommentary));
const commentary = computed(() => section.blocks.filter(({ isCommentary }) => isCommentary));

/** The keyboard follows, since the control that it was on is replaced. */
async function write(text?: string): Promise<void> {
  typed.value = text;
  await nextTick();
  card.value?.querySelector<HTMLElement>(text === undefined ? '.comment' : 'textarea')?.focus();
}

async function save(): Promise<void> {
  if (await run(() => app.request('comment', { sectionId: section.id, text: typed.value ?? '' }))) await write();
}
</script>

<template>
  <section ref="card" class="card" :class="{ folded: !isOpen }" :aria-label="section.title">
    <h2 v-if="isFolded">
      <button type="button" :aria-expanded="isOpen" @click="isOpen = !isOpen">
        <span class="muted" aria-hidden="true">{{ isOpen ? '▾' : '▸' }}</span> {{ section.title }}
        <span v-if="section.comment" class="tag">Commentary</span>
      </button>
    </h2>
    <h2 v-else>{{ section.title }}</h2>
    <template v-if="isOpen">
      <BlockList :blocks="results" />
      <slot />
      <template v-if="typed !== undefined">
        <TextField
          v-model="typed"
          label="Commentary"
          type="textarea"
          hint="Plain text, printed under this section. Saving makes a new, unsigned version."
        />
        <NoticeBox :text="error" />
        <div class="row">
          <ElButton type="primary" :loading="isBusy" @click="save">Save the commentary</ElButton>
          <ElButton @click="write()">Cancel</ElButton>
        </div>
      </template>
      <template v-else>
        <BlockList v-if="commentary.length > 0" class="commentary" :blocks="commentary" />
        <div v-if="isEditable || section.response" class="row">
          <ElButton v-if="isEditable" class="comment" link type="primary" @click="write(section.comment)">
            {{ section.comment ? 'Edit the commentary' : 'Add commentary' }}
          </ElButton>
          <RouterLink
            v-if="section.response"
            :to="{ path: '/export', query: { dossier: dossierId, response: section.response } }"
          >
            Export this response alone
          </RouterLink>
        </div>
      </template>
    </template>
  </section>
</template>

<style scoped>
.folded {
  padding-block: 10px;
}
h2 button {
  width: 100%;
  padding: 0;
  border: 0;
  background: none;
  color: inherit;
  font: inherit;
  text-align: left;
  cursor: pointer;
}
.commentary {
  padding-left: 14px;
  border-left: 3px solid var(--line);
}
</style>
