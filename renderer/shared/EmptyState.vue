<script setup lang="ts">
import { ElButton } from 'element-plus';

defineProps<{ text: string; next: string; to: string }>();
</script>

<template>
  <div class="card empty">
    <p class="muted">{{ text }}</p>
    <ElButton type="primary" @click="$router.push(to)">{{ next }}</ElButton>
  </div>
</template>

<style scoped>
.empty {
  align-items: center;
  padding: 64px 20px;
}
</style>
