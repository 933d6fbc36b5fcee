<script setup lang="ts">
defineProps<{ title: string; lead: string }>();
</script>

<template>
  <header class="row spread">
    <div>
      <h1>{{ title }}</h1>
      <p class="muted">{{ lead }}</p>
    </div>
    <div class="row"><slot /></div>
  </header>
</template>
