<script setup lang="ts">
import { manualAddressOf } from '../help/screen-pages.ts';

defineProps<{ title: string; lead: string }>();
</script>

<template>
  <header class="row spread">
    <div>
      <h1>{{ title }}</h1>
      <p class="muted">{{ lead }} <RouterLink :to="manualAddressOf($route.name)">Help with this screen</RouterLink></p>
    </div>
    <div class="row"><slot /></div>
  </header>
</template>
