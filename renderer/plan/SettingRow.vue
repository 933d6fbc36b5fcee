<script setup lang="ts">
import { ElButton, ElSwitch } from 'element-plus';
import { computed } from 'vue';
import type { SettingState } from '../../core/report/labels/setting-states.ts';
import { axisOf } from '../../core/time-axis.ts';
import ChoiceField from '../shared/ChoiceField.vue';
import NoticeBox from '../shared/NoticeBox.vue';
import NumberField from '../shared/NumberField.vue';
import NumberListField from '../shared/NumberListField.vue';
import TextField from '../shared/TextField.vue';
import { useAction } from '../shared/use-action.ts';
import { useApp } from '../stores/app.ts';

const { setting } = defineProps<{ setting: SettingState }>();

const app = useApp();
const { error, run } = useAction();
const departs = computed(() => setting.shown !== setting.usual);

function set(next: unknown): void {
  void run(() => app.request('editPlan', { changes: [{ key: setting.key, value: next }] }));
}

/** Times are typed in the plan's unit, and held in years. */
function setNumbers(typed?: number | number[]): void {
  const { toYears } = axisOf(app.project?.draft.plan ?? {});
  if (Array.isArray(typed)) set(typed.length > 0 ? typed.map(toYears) : undefined);
  else set(setting.kind && typed !== undefined ? toYears(typed) : typed);
}

function setReason(text = ''): void {
  void run(() => app.request('giveReason', { key: setting.key, reason: text }));
}
</script>

<template>
  <div class="setting" role="group" :aria-label="setting.label">
    <div>
      <h3>{{ setting.label }}</h3>
      <p class="small muted">{{ setting.explanation }}</p>
    </div>
    <div class="control">
      <ElSwitch
        v-if="setting.key === 'standardise'"
        :aria-label="setting.label"
        :model-value="!!setting.value"
        @change="set($event ? {} : null)"
      />
      <ChoiceField
        v-else-if="setting.choices"
        :label="setting.label"
        hides-label
        :choices="setting.choices"
        :model-value="String(setting.value)"
        @update:model-value="set"
      />
      <NumberListField
        v-else-if="setting.kind === 'times'"
        :label="setting.label"
        hides-label
        :placeholder="setting.whenAbsent"
        :model-value="(setting.value ?? []) as number[]"
        @update:model-value="setNumbers"
      />
      <NumberField
        v-else
        :label="setting.label"
        hides-label
        :placeholder="setting.whenAbsent"
        :model-value="typeof setting.value === 'number' ? setting.value : undefined"
        @update:model-value="setNumbers"
      />
      <p class="row spread small muted">
        Default: {{ setting.usual }}
        <ElButton
          v-if="departs"
          link
          type="primary"
          size="small"
          :aria-label="`Reset ${setting.label}`"
          @click="set(undefined)"
          >Reset</ElButton
        >
      </p>
    </div>
    <NoticeBox class="wide" :text="error" />
    <TextField
      v-if="departs"
      class="wide"
      label="Why not the default?"
      placeholder="The appendix prints this reason"
      is-lazy
      :is-wanted="!setting.reason"
      :model-value="setting.reason"
      @update:model-value="setReason"
    />
  </div>
</template>

<style scoped>
.setting {
  display: grid;
  grid-template-columns: minmax(0, 1fr) 170px;
  gap: 6px 18px;
  padding-top: 12px;
  border-top: 1px solid var(--line);
}
.control {
  display: grid;
  align-content: start;
  gap: 2px;
}
.wide {
  grid-column: 1 / -1;
}
</style>
