<script setup lang="ts">
import { ElButton } from 'element-plus';

defineProps<{ total: number; size: number }>();
const page = defineModel<number>({ required: true });
</script>

<template>
  <div v-if="total > size" class="row">
    <ElButton size="small" :disabled="page === 1" @click="page--">Previous</ElButton>
    <span class="small muted">{{ (page - 1) * size + 1 }} to {{ Math.min(total, page * size) }} of {{ total }}</span>
    <ElButton size="small" :disabled="page * size >= total" @click="page++">Next</ElButton>
  </div>
</template>
