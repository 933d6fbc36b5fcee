<script setup lang="ts">
import { ElButton, ElDialog, ElInput } from 'element-plus';
import { ref } from 'vue';
import type { ExternalStudy } from '../../core/data/external-studies.ts';
import type { TypedMeans } from '../../core/data/typed-means.ts';
import type { SourceRole } from '../../core/file-roles.ts';
import { AXIS_UNITS } from '../../core/time-axis.ts';
import ChoiceField from '../shared/ChoiceField.vue';
import NoticeBox from '../shared/NoticeBox.vue';
import TextField from '../shared/TextField.vue';
import { useAction } from '../shared/use-action.ts';
import { useApp } from '../stores/app.ts';
import { GRID_COLUMNS, pastedMeans } from './pasted-means.ts';

/** `grid` and `study` are given when means that were typed before are edited. */
const {
  role,
  grid = undefined,
  study = undefined,
} = defineProps<{ role: SourceRole; grid?: TypedMeans; study?: ExternalStudy }>();
const emit = defineEmits<{ close: [] }>();

const FIRST_LINES = 5;
const MOST_LINES = 200;

const app = useApp();
const { error, isBusy, run } = useAction();
const name = ref(study?.name ?? '');
const citation = ref(study?.citation ?? '');
const unit = ref(grid?.unit ?? app.project?.draft.plan.timeUnit ?? 'years');
const rows = ref(grid?.rows.map((row) => [...row]) ?? []);
/** A table that was pasted and does not fit the grid. */
const unfitted = ref('');

/** There is always an empty line to go on in. */
function makeRoom(lines = FIRST_LINES): void {
  const isFull = (): boolean => rows.value.at(-1)?.some((cell) => cell !== '') ?? true;
  while ((rows.value.length < lines || isFull()) && rows.value.length < MOST_LINES)
    rows.value.push(GRID_COLUMNS.map(() => ''));
}
makeRoom();

function paste(event: ClipboardEvent, line: number, column: number): void {
  const text = event.clipboardData?.getData('text') ?? '';
  unfitted.value = '';
  try {
    const pasted = pastedMeans(text, column);
    if (!pasted) return;
    if (line + pasted.lines.length > MOST_LINES)
      throw new Error(`The grid takes ${MOST_LINES} lines. Give more as a file.`);
    makeRoom(line + pasted.lines.length);
    for (const [down, cells] of pasted.lines.entries())
      for (const [across, cell] of cells.entries()) rows.value[line + down][pasted.places[across]] = cell;
    makeRoom();
    unit.value = pasted.unit ?? unit.value;
    error.value = '';
  } catch (fault) {
    error.value = (fault as Error).message;
    if (text.includes('\t')) unfitted.value = text;
  }
  event.preventDefault();
}

/** The reader of files knows more layouts than the grid. */
async function keepAsTable(): Promise<void> {
  const pasted = { role, text: unfitted.value, name: name.value, citation: citation.value };
  if (await run(() => app.request('savePastedMeans', pasted))) emit('close');
}

async function save(): Promise<void> {
  const typed = {
    role,
    name: name.value,
    citation: citation.value,
    unit: unit.value,
    rows: rows.value.map((row) => [...row]),
  };
  if (await run(() => app.request('saveTypedMeans', typed))) emit('close');
}
</script>

<template>
  <ElDialog
    :model-value="true"
    title="Published means"
    width="620"
    top="4vh"
    :close-on-click-modal="false"
    @close="emit('close')"
  >
    <div class="stack">
      <div class="top">
        <TextField v-model="name" label="Name of the study" />
        <ChoiceField v-model="unit" label="Unit of time" :choices="AXIS_UNITS" />
      </div>
      <TextField
        v-model="citation"
        label="Citation"
        placeholder="The paper and its table, as the appendix should print them"
      />
      <div class="lines">
        <table aria-label="The published means">
          <thead>
            <tr>
              <th scope="col" class="small muted">Line</th>
              <th v-for="heading in GRID_COLUMNS" :key="heading" scope="col" class="small">
                {{ heading === 'SD' ? 'SD, if known' : heading }}
              </th>
            </tr>
          </thead>
          <tbody>
            <tr v-for="(row, line) in rows" :key="line">
              <th scope="row" class="small muted">{{ line + 1 }}</th>
              <td v-for="(heading, column) in GRID_COLUMNS" :key="heading">
                <ElInput
                  v-model="row[column]"
                  :aria-label="`${heading}, line ${line + 1}`"
                  @input="makeRoom()"
                  @paste="paste($event, line, column)"
                />
              </td>
            </tr>
          </tbody>
        </table>
      </div>
      <p class="small muted">
        Type, or paste cells from a spreadsheet. n is the number of patients behind each mean. The SD is that of the
        patients, and not a standard error.
      </p>
      <NoticeBox :text="error">
        <div v-if="unfitted">
          <ElButton size="small" type="primary" @click="keepAsTable">Read the table as it was pasted</ElButton>
        </div>
      </NoticeBox>
    </div>
    <template #footer>
      <ElButton @click="emit('close')">Cancel</ElButton>
      <ElButton type="primary" :loading="isBusy" @click="save">Save the means</ElButton>
    </template>
  </ElDialog>
</template>

<style scoped>
.top {
  display: grid;
  grid-template-columns: 2fr 1fr;
  gap: 14px;
}
.lines {
  max-height: 38vh;
  overflow-y: auto;
}
table {
  width: 100%;
  border-spacing: 4px 2px;
}
th {
  text-align: left;
  vertical-align: middle;
}
</style>
