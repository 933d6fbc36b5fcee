<script setup lang="ts">
import { ElSkeleton } from 'element-plus';
</script>

<template>
  <div class="card" role="status" aria-label="Loading"><ElSkeleton :rows="5" animated /></div>
</template>
