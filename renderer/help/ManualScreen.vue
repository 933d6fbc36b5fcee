<script setup lang="ts">
import { computed, h, type VNode } from 'vue';
import { useRoute } from 'vue-router';
import { MANUAL_PAGES } from './manual-pages.ts';
import { nodesOf } from './markdown.ts';

const route = useRoute();
const page = computed(() => MANUAL_PAGES.find(({ name }) => name === route.params.page) ?? MANUAL_PAGES[0]);
const PageText = (): VNode => h('article', { class: 'card' }, nodesOf(page.value.tokens));
</script>

<template>
  <div class="manual">
    <PageText :key="page.name" />
    <nav class="card" aria-label="Pages of the manual">
      <RouterLink
        v-for="{ name, title } in MANUAL_PAGES"
        :key="name"
        :to="`/manual/${name}`"
        :class="{ current: name === page.name }"
        >{{ title }}</RouterLink
      >
    </nav>
  </div>
</template>

<style scoped>
.manual {
  display: grid;
  grid-template-columns: minmax(0, 1fr) 200px;
  gap: 14px;
  align-items: start;
}
nav {
  position: sticky;
  top: 14px;
  gap: 8px;
}
nav a {
  text-decoration: none;
}
.current {
  color: var(--text);
  font-weight: 600;
}
.manual :deep(h2) {
  margin-top: 10px;
}
.manual :deep(img) {
  max-width: 100%;
  border: 1px solid var(--line);
  border-radius: 6px;
}
.manual :deep(.wide) {
  overflow-x: auto;
}
.manual :deep(td code) {
  overflow-wrap: normal;
}
</style>
