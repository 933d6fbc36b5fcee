<script setup lang="ts">
import { computed } from 'vue';
import { runName } from '../../core/report/tables/record.ts';
import { useApp } from '../stores/app.ts';
import ChoiceField from './ChoiceField.vue';

const app = useApp();
const choices = computed(() => app.analyses.toReversed().map((run) => [String(run.id), runName(run)] as const));
</script>

<template>
  <ChoiceField
    v-if="app.run"
    class="picker"
    label="Run shown"
    hides-label
    :choices="choices"
    :model-value="String(app.run.id)"
    @update:model-value="app.chooseRun(Number($event))"
  />
</template>

<style scoped>
.picker {
  width: 250px;
}
</style>
