<script setup lang="ts">
import { reactive, ref } from 'vue';
import { FILE_FIELD_LABELS } from '../../core/report/labels/data.ts';
import ChoiceField from '../shared/ChoiceField.vue';
import NumberField from '../shared/NumberField.vue';

const { visits = {} } = defineProps<{ columns: string[]; visits?: Record<string, number> }>();
const emit = defineEmits<{ change: [visits: Record<string, number> | undefined] }>();

const chosen = ref(Object.keys(visits));
const times = reactive(new Map<string, number | undefined>(Object.entries(visits)));

/** Saved only when every chosen column has its time, so that none is left out unnoticed. */
function save(): void {
  const entries = chosen.value.map((column) => [column, times.get(column)]);
  if (entries.every(([, time]) => time !== undefined))
    emit('change', entries.length > 0 ? Object.fromEntries(entries) : undefined);
}

function setTime(column: string, time?: number): void {
  times.set(column, time);
  save();
}
</script>

<template>
  <ChoiceField
    v-model="chosen"
    :label="FILE_FIELD_LABELS.visits"
    :choices="columns"
    placeholder="Found from names such as “Week 4”"
    @update:model-value="save"
  />
  <div v-if="chosen.length > 0" class="fields">
    <NumberField
      v-for="column in chosen"
      :key="column"
      :label="`Time of ${column}`"
      :is-wanted="times.get(column) === undefined"
      :model-value="times.get(column)"
      @update:model-value="setTime(column, $event)"
    />
  </div>
</template>
