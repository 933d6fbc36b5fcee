<script setup lang="ts">
import { computed, ref } from 'vue';
import type { DrawFormat } from '../../core/report/export-options.ts';
import DataTable from '../blocks/DataTable.vue';
import NumberField from '../shared/NumberField.vue';
import { useQuery } from '../shared/use-query.ts';
import { useApp } from '../stores/app.ts';
import { useScenario } from '../stores/scenario.ts';
import SaveButtons from './SaveButtons.vue';
import ScenarioFields from './ScenarioFields.vue';
import { useExport } from './use-export.ts';

const FORMATS: Record<DrawFormat, string> = { xlsx: 'Excel', csv: 'CSV', coda: 'CODA' };

const { runId } = defineProps<{ runId: number }>();

const app = useApp();
const scenario = useScenario();
const { error, done, save } = useExport();
const draws = ref<number>();
const threshold = ref<number>();
const options = computed(() => ({ ...scenario.current, draws: draws.value, threshold: threshold.value }));
const { value: preview, error: previewError } = useQuery(
  () => [runId, options.value],
  () => app.request('previewDraws', { runId, options: options.value }),
  { keepsOld: true },
);

function saveAs(format: DrawFormat): void {
  save(`run ${runId} draws`, format, (path, overwrite) =>
    app.request('exportDraws', { runId, path, overwrite, format, options: options.value }),
  );
}
</script>

<template>
  <div class="with-preview">
    <section class="card">
      <SaveButtons
        :formats="FORMATS"
        verb="Save draws as"
        :is-ready="!!preview"
        :error="error || previewError"
        :done="done"
        @save="saveAs"
      />
      <ScenarioFields v-model="scenario.current" />
      <NumberField v-model="draws" label="Draws" placeholder="1000" />
      <NumberField v-model="threshold" label="Share of patients above" placeholder="None: give the mean" />
    </section>
    <section v-if="preview" class="card">
      <h2>{{ preview.table.title }}</h2>
      <DataTable :table="preview.table" is-plain />
      <ul class="small">
        <li v-for="note in preview.notes" :key="note">{{ note }}</li>
      </ul>
    </section>
  </div>
</template>
