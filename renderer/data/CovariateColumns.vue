<script setup lang="ts">
import type { FileDescription } from '../../core/actions/read/describe-data.ts';
import ChoiceField from '../shared/ChoiceField.vue';

/** The columns of covariates that a file has under other names. `wanted` is one that was not found in it. */
const { file, wanted = undefined } = defineProps<{ file: FileDescription; covariates: string[]; wanted?: string }>();
const emit = defineEmits<{ edit: [changes: Record<string, unknown>] }>();

const columnOf = (name: string): string | undefined =>
  file.settings.covariateColumns?.find(({ covariate }) => covariate === name)?.column;

function isAsked(name: string): boolean {
  const hasColumn = file.preview?.columns.some((column) => column.toLowerCase() === name.toLowerCase());
  return columnOf(name) !== undefined || name === wanted || (file.role.startsWith('baseline') && !hasColumn);
}

function set(name: string, column?: string): void {
  const others = file.settings.covariateColumns?.filter(({ covariate }) => covariate !== name) ?? [];
  const all = column ? [...others, { covariate: name, column }] : others;
  emit('edit', { covariateColumns: all.length > 0 ? all : undefined });
}
</script>

<template>
  <ChoiceField
    v-for="name in covariates.filter(isAsked)"
    :key="name"
    :label="`Column of ${name}`"
    :choices="file.preview?.columns ?? []"
    placeholder="Not in this file"
    is-optional
    :is-wanted="name === wanted"
    :model-value="columnOf(name)"
    @update:model-value="set(name, $event)"
  />
</template>
