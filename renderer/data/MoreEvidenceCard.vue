<script setup lang="ts">
import { ElButton } from 'element-plus';
import { computed } from 'vue';
import type { DataDescription } from '../../core/actions/read/describe-data.ts';
import type { DataPlan } from '../../core/data/settings.ts';
import { nextRole, NUMBERED_ROLE, type RepeatableKind, type SourceRole } from '../../core/file-roles.ts';
import { keyLabel } from '../../core/report/labels/keys.ts';
import NoticeBox from '../shared/NoticeBox.vue';
import NumberField from '../shared/NumberField.vue';
import TextField from '../shared/TextField.vue';
import { useAction } from '../shared/use-action.ts';
import { useApp } from '../stores/app.ts';
import EvidenceFields from './EvidenceFields.vue';
import FileButton from './FileButton.vue';
import { importFile } from './import-file.ts';

const { description } = defineProps<{ description: DataDescription }>();
const emit = defineEmits<{ type: [role: SourceRole] }>();

const BUTTONS: Record<RepeatableKind, string> = {
  external: 'Add an external study',
  baseline: 'Add a patient-level file',
  summaries: 'Add a file of published means',
};

const app = useApp();
const { error, run } = useAction();
const plan = computed((): DataPlan & { assumedSpread?: number } => app.project?.draft.plan ?? {});
const chosenKeys = computed(() =>
  (['covariates', 'leaveOutStudies', 'soleStudy', 'assumedSpread'] as const).filter((key) => plan.value[key]),
);
const isInUse = computed(
  () =>
    chosenKeys.value.length + strays.value.length + description.studies.length > 0 ||
    description.files.some(({ role }) => NUMBERED_ROLE.test(role)),
);

/** Names in the plan whose labels no file has any longer. */
const strays = computed(() => {
  const labels = description.studies.map(({ label }) => label.toLowerCase());
  const named = description.account ? (plan.value.data?.studies ?? []) : [];
  return named.map(({ label }) => String(label)).filter((label) => !labels.includes(label.toLowerCase()));
});

function add(kind: RepeatableKind, files: File[]): void {
  void run(() => importFile(nextRole(description.files, kind), files));
}

function set(key: string, value?: string[] | string): void {
  void run(() => app.request('editPlan', { changes: [{ key, value: value?.length ? value : undefined }] }));
}
</script>

<template>
  <details class="card" :open="isInUse">
    <summary>More evidence: further studies, published means and covariates</summary>
    <div class="stack">
      <div class="row">
        <FileButton v-for="(text, kind) in BUTTONS" :key="kind" @files="add(kind, $event)">{{ text }}</FileButton>
        <ElButton @click="emit('type', nextRole(description.files, 'summaries'))">Type in published means</ElButton>
      </div>
      <p v-if="!isInUse" class="small muted">
        The mixture model takes all of these. Covariates are baseline columns of the files above, or of a patient-level
        file such as ADSL.
      </p>
      <div
        v-for="{ label, name, citation } in description.studies"
        :key="label"
        class="study"
        role="group"
        :aria-label="`The study ${label}`"
      >
        <TextField
          :label="`Name of ${label}`"
          is-lazy
          :model-value="name"
          @update:model-value="run(() => app.request('nameStudy', { label, name: $event }))"
        />
        <TextField
          label="Citation"
          is-lazy
          :model-value="citation"
          @update:model-value="run(() => app.request('nameStudy', { label, citation: $event }))"
        />
      </div>
      <div v-for="label in strays" :key="label" class="row">
        <p class="muted">The plan names a study {{ label }}, which no file has.</p>
        <ElButton link type="primary" @click="run(() => app.request('nameStudy', { label, name: '', citation: '' }))"
          >Forget it</ElButton
        >
      </div>
      <div class="choices">
        <EvidenceFields :description="description" :plan="plan" offers-covariates @set="set" />
        <NumberField
          v-if="
            plan.assumedSpread ||
            (plan.transform === 'log' && description.studies.some(({ kind }) => kind === 'summaries'))
          "
          :label="keyLabel('assumedSpread')"
          placeholder="1"
          hint="For means with no SD: times the trial’s spread."
          :model-value="plan.assumedSpread"
          @update:model-value="
            run(() => app.request('editPlan', { changes: [{ key: 'assumedSpread', value: $event }] }))
          "
        />
      </div>
      <TextField
        v-for="key in chosenKeys"
        :key="key"
        :label="keyLabel(`reasons.${key}`)"
        is-lazy
        :model-value="app.project?.draft.plan.reasons?.[key]"
        @update:model-value="run(() => app.request('giveReason', { key, reason: $event }))"
      />
      <NoticeBox :text="error" />
    </div>
  </details>
</template>

<style scoped>
.study,
.choices {
  display: grid;
  grid-template-columns: repeat(3, minmax(0, 1fr));
  gap: 12px 14px;
}
.study > :last-child {
  grid-column: span 2;
}
</style>
