<script setup lang="ts">
import { ElButton } from 'element-plus';
import { computed, ref, useTemplateRef, watch, type ComponentPublicInstance } from 'vue';
import { useRouter } from 'vue-router';
import type { FileDescription } from '../../core/actions/read/describe-data.ts';
import { hasBothStudies, type SourceRole } from '../../core/file-roles.ts';
import { roleLabel } from '../../core/report/labels/data.ts';
import ChartFigure from '../blocks/ChartFigure.vue';
import DataTable from '../blocks/DataTable.vue';
import { download } from '../shared/download.ts';
import LoadingCard from '../shared/LoadingCard.vue';
import NoticeBox from '../shared/NoticeBox.vue';
import ScreenHeader from '../shared/ScreenHeader.vue';
import { useAction } from '../shared/use-action.ts';
import { useApp } from '../stores/app.ts';
import { confirmations, keyOf, naming } from './confirm.ts';
import DropZone from './DropZone.vue';
import EventsCard from './EventsCard.vue';
import FileCard from './FileCard.vue';
import { importFile } from './import-file.ts';
import MeansDialog from './MeansDialog.vue';
import MoreEvidenceCard from './MoreEvidenceCard.vue';
import OfferButtons from './OfferButtons.vue';
import OneStudyChoice from './OneStudyChoice.vue';
import PreparationCard from './PreparationCard.vue';
import TEMPLATE from './template.csv?raw';
import { useDescription } from './use-description.ts';

const HINTS: Partial<Record<SourceRole, string>> = {
  internal: 'The new trial, with the short follow-up.',
  external: 'The older study, with the long follow-up.',
  data: 'One file, with a column that tells the two apart.',
};

const app = useApp();
const router = useRouter();
const { value: description, error, isLoading } = useDescription();
const { error: actionError, isBusy, run } = useAction();
const isReplacing = ref(false);

const files = computed(() => description.value?.files ?? []);
const isComplete = computed(() => hasBothStudies(files.value));
const zones = computed((): SourceRole[] => {
  if (files.value.length === 0 || isReplacing.value) return ['internal', 'external', 'data'];
  return isComplete.value ? [] : [files.value[0].role === 'internal' ? 'external' : 'internal'];
});
const guesses = computed(() => files.value.flatMap(confirmations));
const isAddingStep = ref(false);
/** The role of the published means that are being typed in. */
const typedRole = ref<SourceRole>();

// A question may arise from a choice far down the screen.
const problem = useTemplateRef<ComponentPublicInstance>('problem');
watch(
  () => description.value?.fault !== undefined,
  (hasFault) =>
    hasFault && (problem.value?.$el as Partial<HTMLElement> | undefined)?.scrollIntoView?.({ block: 'nearest' }),
  { flush: 'post' },
);

function load(role: SourceRole, chosen: File[]): void {
  void run(async () => {
    await importFile(role, chosen);
    isReplacing.value = false;
  });
}

function edit(file: FileDescription, settings: Record<string, unknown>): void {
  const changes = [
    ...Object.entries(settings).map(([key, value]) => ({ key: keyOf(file, key), value })),
    ...(typeof settings.parameter === 'string' ? naming(file, settings.parameter) : []),
  ];
  void run(() => app.request('editPlan', { changes }));
}

async function goOn(): Promise<void> {
  const reason = 'Confirmed against the preview.';
  // A file with one parameter asks no question, so it names the outcome when it is first confirmed.
  const unasked = files.value.filter((file) => !file.settings.parameter && confirmations(file).length > 0);
  const changes = [...guesses.value, ...unasked.flatMap((file) => naming(file))];
  if (await run(() => app.request('editPlan', { changes, reason }))) await router.push('/plan');
}

const saveTemplate = (): void => download('base-template.csv', new Blob([TEMPLATE], { type: 'text/csv' }));
</script>

<template>
  <ScreenHeader title="Data" lead="CSV, Excel, SAS or Dataset-JSON. Your files are kept as they are.">
    <ElButton v-if="files.length === 0 || isReplacing" @click="saveTemplate">Download a template</ElButton>
    <ElButton v-if="files.length > 0" @click="isReplacing = !isReplacing">{{
      isReplacing ? 'Keep these files' : 'Replace files'
    }}</ElButton>
    <ElButton v-if="isComplete" type="primary" :disabled="isLoading || !!description?.fault" @click="goOn">
      {{ guesses.length > 0 ? 'Confirm and go on' : 'Go on to the plan' }}
    </ElButton>
  </ScreenHeader>
  <NoticeBox :text="error || actionError" />
  <LoadingCard v-if="!description && !error" />
  <template v-if="description">
    <div v-if="zones.length > 0" class="zones" :aria-busy="isBusy || isLoading">
      <DropZone
        v-for="role in zones"
        :key="role"
        :title="roleLabel(role)"
        :hint="HINTS[role] ?? ''"
        @files="load(role, $event)"
      />
    </div>
    <p v-if="zones.length > 0 && (isBusy || isLoading)" class="muted" role="status">Reading…</p>
    <p v-else-if="files.length === 0" class="muted">
      Each study needs a patient identifier, a time since treatment (or two dates) and the outcome. Any column names
      will do: you confirm them next.
    </p>
    <NoticeBox ref="problem" :text="description.fault?.message">
      <DataTable v-if="description.fault?.rows" :table="description.fault.rows" is-plain />
      <div v-if="description.fault?.place?.step">
        <ElButton size="small" @click="isAddingStep = true">{{
          description.fault.place.step === 'arms' ? 'Choose the arms' : 'Add such a step'
        }}</ElButton>
      </div>
      <OneStudyChoice :place="description.fault?.place" />
    </NoticeBox>
    <FileCard
      v-for="file in files"
      :key="file.role"
      :file="file"
      :place="description.fault?.place?.role === file.role ? description.fault.place : undefined"
      :studies="description.studies"
      @edit="edit(file, $event)"
      @replace="load(file.role, $event)"
      @retype="typedRole = file.role"
      @remove="run(() => app.request('removeFile', { role: file.role }))"
    />
    <EventsCard :description="description" />
    <MoreEvidenceCard v-if="files.length > 0" :description="description" @type="typedRole = $event" />
    <MeansDialog
      v-if="typedRole"
      :role="typedRole"
      :grid="files.find(({ role }) => role === typedRole)?.preview?.grid"
      :study="description.studies.find(({ role }) => role === typedRole)"
      @close="typedRole = undefined"
    />
    <section v-if="description.account" class="card">
      <h2>What a run would use</h2>
      <p>{{ description.account.text }}</p>
      <DataTable :table="description.account.studies" />
      <DataTable v-for="table in description.account.evidence" :key="table.id" :table="table" />
      <DataTable v-if="description.account.excluded.rows.length > 0" :table="description.account.excluded" />
      <p v-else class="muted">No row is left out.</p>
      <NoticeBox
        v-for="{ message, rows, offers } in description.account.warnings"
        :key="message"
        kind="warning"
        :text="message"
      >
        <DataTable v-if="rows.rows.length > 0" :table="rows" is-plain />
        <OfferButtons :offers="offers" />
      </NoticeBox>
      <div class="halves">
        <ChartFigure v-for="figure in description.account.figures" :key="figure.id" :figure="figure" />
      </div>
    </section>
    <PreparationCard v-if="files.length > 0" v-model:is-adding="isAddingStep" :description="description" />
  </template>
</template>

<style scoped>
.notice :deep(td) {
  white-space: nowrap;
}
.zones {
  display: grid;
  grid-auto-columns: 1fr;
  grid-auto-flow: column;
  gap: 14px;
}
</style>
