<script setup lang="ts">
import type { Section } from '../../core/report/document.ts';
import BlockList from './BlockList.vue';

defineProps<{ section: Section }>();
</script>

<template>
  <section class="card">
    <h2>{{ section.title }}</h2>
    <BlockList :blocks="section.blocks" />
  </section>
</template>
