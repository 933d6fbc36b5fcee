<script setup lang="ts">
import { ElCheckbox } from 'element-plus';
import type { FileDescription } from '../../core/actions/read/describe-data.ts';
import { FILE_FIELD_LABELS } from '../../core/report/labels/data.ts';
import ChoiceField from '../shared/ChoiceField.vue';
import NumberField from '../shared/NumberField.vue';

const CHOICES = {
  decimal: { '.': 'Point (1.5)', ',': 'Comma (1,5)' },
  separator: { ',': 'Comma', ';': 'Semicolon', '\t': 'Tab', '|': 'Bar', ' ': 'Space' },
  encoding: {
    'windows-1252': 'Western European',
    'windows-1250': 'Central European',
    'windows-1251': 'Cyrillic',
    'windows-1253': 'Greek',
    'windows-1254': 'Turkish',
    shift_jis: 'Japanese',
    gbk: 'Simplified Chinese',
    'euc-kr': 'Korean',
  },
  similarSubjects: { same: 'p01 and P01 are one patient', different: 'p01 and P01 are two' },
  valuesAre: { levels: 'Levels', changes: 'Changes from baseline' },
};

const EVENT_PARTS = ['event', 'eventTime'] as const;
const ASKED_HERE = [
  'headerRow',
  'rowNames',
  'columns.site',
  'columns.event',
  'columns.eventTime',
  'eventTimes',
  'spread',
  'seriesColumns',
  'keepTwins',
];

/** `mayAnswer` is set when the open question is about a column that may tell tests or patients apart. */
const { wanted = '' } = defineProps<{ file: FileDescription; wanted?: string; mayAnswer?: boolean }>();
const emit = defineEmits<{ edit: [changes: Record<string, unknown>] }>();
</script>

<template>
  <details :open="wanted in CHOICES || ASKED_HERE.includes(wanted) || mayAnswer">
    <summary>More about reading this file</summary>
    <div class="fields">
      <ChoiceField
        v-for="(choices, key) in CHOICES"
        :key="key"
        :label="FILE_FIELD_LABELS[key]"
        :choices="choices"
        placeholder="As the file shows"
        is-optional
        :is-wanted="wanted === key"
        :model-value="file.settings[key]"
        @update:model-value="emit('edit', { [key]: $event })"
      />
      <NumberField
        :label="FILE_FIELD_LABELS.headerRow"
        placeholder="As the file shows"
        :is-wanted="wanted === 'headerRow'"
        :model-value="file.settings.headerRow"
        @update:model-value="emit('edit', { headerRow: $event })"
      />
      <ChoiceField
        v-if="wanted === 'rowNames' || file.settings.rowNames !== undefined"
        :label="FILE_FIELD_LABELS.rowNames"
        :choices="{ true: 'Each row starts with one', false: 'There are none' }"
        is-optional
        :is-wanted="wanted === 'rowNames'"
        :model-value="file.settings.rowNames?.toString()"
        @update:model-value="emit('edit', { rowNames: $event ? $event === 'true' : undefined })"
      />
      <template v-if="file.preview && file.role.startsWith('summaries')">
        <ChoiceField
          :label="FILE_FIELD_LABELS.spread"
          :choices="{ sd: 'Its SD', se: 'Its standard error' }"
          placeholder="As the heading shows"
          is-optional
          :is-wanted="wanted === 'spread'"
          :model-value="file.settings.spread"
          @update:model-value="emit('edit', { spread: $event })"
        />
        <ChoiceField
          :label="FILE_FIELD_LABELS.seriesColumns"
          :choices="file.preview.columns"
          placeholder="None"
          :is-wanted="wanted === 'seriesColumns'"
          :model-value="file.settings.seriesColumns ?? []"
          @update:model-value="emit('edit', { seriesColumns: $event?.length ? $event : undefined })"
        />
      </template>
      <template v-if="file.preview && !file.role.startsWith('summaries')">
        <ChoiceField
          :label="FILE_FIELD_LABELS['columns.site']"
          :choices="file.preview.columns"
          placeholder="Identifiers are unique"
          is-optional
          :is-wanted="wanted === 'columns.site'"
          :model-value="file.settings.columns?.site"
          @update:model-value="emit('edit', { 'columns.site': $event })"
        />
        <ChoiceField
          v-for="part in EVENT_PARTS"
          :key="part"
          :label="FILE_FIELD_LABELS[`columns.${part}`]"
          :choices="file.preview.columns"
          placeholder="As the names show"
          is-optional
          :is-wanted="wanted === `columns.${part}`"
          :model-value="file.settings.columns?.[part]"
          @update:model-value="emit('edit', { [`columns.${part}`]: $event })"
        />
        <ChoiceField
          :label="FILE_FIELD_LABELS.eventTimes"
          :choices="file.preview.columns"
          placeholder="As the names show"
          :is-wanted="wanted === 'eventTimes'"
          :model-value="file.settings.eventTimes ?? []"
          @update:model-value="emit('edit', { eventTimes: $event?.length ? $event : undefined })"
        />
      </template>
      <ChoiceField
        v-if="file.preview"
        :label="FILE_FIELD_LABELS.ignoreColumns"
        :choices="file.preview.columns"
        placeholder="None"
        :model-value="file.settings.ignoreColumns ?? []"
        @update:model-value="emit('edit', { ignoreColumns: $event?.length ? $event : undefined })"
      />
      <ChoiceField
        v-if="/^(data|external|summaries)/.test(file.role)"
        :label="FILE_FIELD_LABELS.keepTwins"
        :choices="{ true: 'Are different people' }"
        placeholder="Are a question"
        is-optional
        :model-value="file.settings.keepTwins ? 'true' : undefined"
        @update:model-value="emit('edit', { keepTwins: $event ? true : undefined })"
      />
      <ElCheckbox
        v-if="file.preview?.parameters.length"
        :model-value="file.settings.keepDerived"
        @change="emit('edit', { keepDerived: $event || undefined })"
      >
        {{ FILE_FIELD_LABELS.keepDerived }}
      </ElCheckbox>
    </div>
  </details>
</template>
