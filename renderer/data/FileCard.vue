<script setup lang="ts">
import { ElButton } from 'element-plus';
import { computed, ref } from 'vue';
import type { FileDescription } from '../../core/actions/read/describe-data.ts';
import { valueAt } from '../../core/differences.ts';
import type { Place } from '../../core/errors.ts';
import { outcomeLabel } from '../../core/report/labels/analysis.ts';
import { FILE_FIELD_LABELS, roleLabel, UNIT_LABELS } from '../../core/report/labels/data.ts';
import DataTable from '../blocks/DataTable.vue';
import ChoiceField from '../shared/ChoiceField.vue';
import { confirmations } from './confirm.ts';
import ReadingOptions from './ReadingOptions.vue';
import VisitColumns from './VisitColumns.vue';

type Key = keyof typeof FILE_FIELD_LABELS;
type Layout = keyof typeof LAYOUTS;

const LAYOUTS = { elapsed: 'A time column', dates: 'Visit and treatment dates', wide: 'A column for each visit' };
const LAYOUT_KEYS: Record<Layout, Key[]> = {
  elapsed: ['columns.time', 'timeUnit', 'columns.value'],
  dates: ['columns.visitDate', 'columns.treatmentDate', 'dateOrder', 'columns.value'],
  wide: ['timeUnit'],
};

/** `place` is where this file's open question lies. */
const { file, place = undefined } = defineProps<{ file: FileDescription; place?: Place }>();
const emit = defineEmits<{ edit: [changes: Record<string, unknown>]; remove: [] }>();

const chosenLayout = ref<Layout>();
const layout = computed(() => chosenLayout.value ?? file.preview?.layout ?? 'elapsed');
const tables = computed(() => file.preview?.tables ?? (place?.setting === 'table' ? (place.choices ?? []) : []));
const studyValues = computed(
  () => (place?.setting === 'studyLabels' && place.choices) || file.preview?.studyValues || [],
);
const hasLabels = computed(() => file.settings.studyLabels !== undefined || place?.setting === 'studyLabels');

const keys = computed((): Key[] => {
  const { preview, role } = file;
  const sheet: Key[] = tables.value.length > 1 ? ['table'] : [];
  if (!preview) return sheet;
  const optional: Key[] = [
    ...(preview.parameters.length > 0 ? ['parameter' as const] : []),
    ...(role === 'data' ? ['columns.study' as const] : []),
  ];
  return [...sheet, ...optional, 'columns.subject', ...LAYOUT_KEYS[layout.value]];
});

function choicesOf(key: Key): (string | [string, string])[] | Record<string, string> {
  if (key === 'timeUnit') return UNIT_LABELS;
  if (key === 'dateOrder') return { dmy: 'Day first', mdy: 'Month first' };
  if (key === 'parameter')
    return (file.preview?.parameters ?? []).map(({ code, outcome }) =>
      outcome ? [code, `${code}: ${outcomeLabel({ outcome })}`] : code,
    );
  return key === 'table' ? tables.value : (file.preview?.columns ?? []);
}

function isShownByFile(key: Key): boolean {
  return (
    key === 'dateOrder' || (key === 'timeUnit' && (layout.value === 'wide' || file.preview?.rowsGiveUnit === true))
  );
}

function valueOf(key: Key): string | undefined {
  const { preview, settings } = file;
  const only = {
    table: preview?.table,
    parameter: preview?.parameters.length === 1 ? preview.parameters[0].code : undefined,
  };
  return (valueAt(settings, key) ?? valueAt(preview?.reading, key) ?? valueAt(only, key)) as string | undefined;
}

function set(key: Key, value: unknown): void {
  // An answer about one column or sheet does not hold for another.
  const stale = {
    'columns.time': { timeUnit: undefined },
    table: { columns: undefined, timeUnit: undefined, visits: undefined },
  };
  emit('edit', { ...(Object.hasOwn(stale, key) ? stale[key as keyof typeof stale] : {}), [key]: value });
}

function setLayout(next?: Layout): void {
  chosenLayout.value = next;
  const others = [...Object.values(LAYOUT_KEYS).flat(), 'visits'].filter(
    (key) => !LAYOUT_KEYS[next ?? 'elapsed'].includes(key as Key),
  );
  emit('edit', Object.fromEntries(others.map((key) => [key, undefined])));
}
</script>

<template>
  <section class="card" :aria-label="roleLabel(file.role)">
    <div class="row spread">
      <div class="row">
        <h2>{{ roleLabel(file.role) }}: {{ file.name }}</h2>
        <span v-if="place" class="tag caution">Needs attention</span>
        <span v-else-if="confirmations(file).length > 0" class="tag">Guessed from the names: please check</span>
        <span v-else-if="file.preview" class="tag good">Confirmed</span>
      </div>
      <ElButton link type="primary" @click="emit('remove')">Remove</ElButton>
    </div>
    <div v-if="keys.length > 0" class="fields">
      <ChoiceField
        v-if="file.preview"
        label="Time is given by"
        :choices="LAYOUTS"
        :model-value="layout"
        @update:model-value="setLayout"
      />
      <ChoiceField
        v-for="key in keys"
        :key="key"
        :label="FILE_FIELD_LABELS[key]"
        :choices="choicesOf(key)"
        :placeholder="isShownByFile(key) ? 'As the file shows' : 'Choose'"
        :is-optional="isShownByFile(key)"
        :class="{ double: key === 'parameter' }"
        :is-wanted="place?.setting === key"
        :model-value="valueOf(key)"
        @update:model-value="set(key, $event)"
      />
      <ChoiceField
        v-for="study in hasLabels ? (['internal', 'external'] as const) : []"
        :key="study"
        :label="`Study labels: ${study}`"
        :choices="studyValues"
        :is-wanted="place?.setting === 'studyLabels'"
        :model-value="[file.settings.studyLabels?.[study] ?? []].flat().map(String)"
        @update:model-value="emit('edit', { [`studyLabels.${study}`]: $event?.length ? $event : undefined })"
      />
    </div>
    <VisitColumns
      v-if="file.preview && layout === 'wide'"
      :columns="file.preview.columns"
      :visits="file.settings.visits"
      @change="emit('edit', { visits: $event })"
    />
    <DataTable v-if="file.preview" class="preview" :table="file.preview.rows" is-plain />
    <ReadingOptions
      :file="file"
      :wanted="place?.setting"
      :may-answer="place?.stepFields?.column !== undefined && !place.stepFields.drop"
      @edit="emit('edit', $event)"
    />
  </section>
</template>

<style scoped>
.double {
  grid-column: span 2;
}
.preview :deep(td) {
  padding-block: 3px;
  white-space: nowrap;
}
</style>
