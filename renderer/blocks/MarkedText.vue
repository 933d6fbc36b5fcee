<script setup lang="ts">
import { spansOf } from '../../core/report/confidentiality/spans.ts';

defineProps<{ text: string }>();
</script>

<template>
  <template v-for="(span, k) in spansOf(text)" :key="k">
    <mark v-if="span.isConfidential">{{ span.text }}</mark>
    <template v-else>{{ span.text }}</template>
  </template>
</template>

<style scoped>
mark {
  background: var(--marked);
  color: inherit;
  text-decoration: underline;
}
</style>
