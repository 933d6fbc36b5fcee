<script setup lang="ts">
import { useId } from 'vue';

defineProps<{ label: string; hint?: string; fault?: string; isWanted?: boolean; hidesLabel?: boolean }>();
const id = useId();
</script>

<template>
  <div class="field" :class="{ wanted: isWanted || fault }">
    <label :for="id" :class="hidesLabel ? 'unseen' : 'small'">{{ label }}</label>
    <slot :id="id" />
    <span v-if="fault" class="small fault" role="alert">{{ fault }}</span>
    <span v-else-if="hint" class="small muted">{{ hint }}</span>
  </div>
</template>

<style scoped>
.field {
  display: flex;
  flex-direction: column;
  gap: 3px;
  min-width: 0;
}
label {
  font-weight: 600;
}
.wanted {
  --el-border-color: var(--bad);
}
.wanted label,
.fault {
  color: var(--bad);
}
</style>
