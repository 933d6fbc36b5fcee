<script setup lang="ts">
import { forPages, type Block } from '../../core/report/document.ts';
import NoticeBox from '../shared/NoticeBox.vue';
import ChartFigure from './ChartFigure.vue';
import DataTable from './DataTable.vue';

defineProps<{ blocks: readonly Block[] }>();
</script>

<template>
  <div class="stack blocks">
    <div v-for="(block, k) in forPages(blocks)" :key="k" :class="{ confidential: block.isConfidential }">
      <DataTable v-if="block.kind === 'table'" :table="block.table" />
      <ChartFigure v-else-if="block.kind === 'figure'" :figure="block.figure" />
      <ul v-else-if="block.kind === 'list'">
        <li v-for="item in block.items" :key="item">{{ item }}</li>
      </ul>
      <NoticeBox v-else-if="block.kind === 'warning'" kind="warning" :text="block.text" />
      <pre v-else-if="block.kind === 'command'">{{ block.text }}</pre>
      <p v-else>{{ block.text }}</p>
    </div>
  </div>
</template>

<style scoped>
.confidential :deep(:is(p, li, pre, td)) {
  background: var(--marked);
  text-decoration: underline;
}
.confidential :deep(.plot) {
  outline: 4px solid var(--marked);
}
</style>
