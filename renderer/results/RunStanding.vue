<script setup lang="ts">
import { computed } from 'vue';
import type { ProjectState } from '../../core/app/protocol.ts';
import { readableTime, STANDING_LABELS } from '../../core/report/tables/record.ts';
import { useQuery } from '../shared/use-query.ts';
import { useApp } from '../stores/app.ts';

/** With a `version` of the dossier, `run` is its base case, and the signatures shown are the version's. */
const { run, version = undefined } = defineProps<{
  run: ProjectState['runs'][number];
  version?: ProjectState['dossier']['versions'][number];
}>();

const app = useApp();
const { value: signatures } = useQuery(
  () => [run.id, version?.id, app.project?.fingerprint, app.project?.fault],
  () => app.request('readSignatures', { signed: version ? { dossierId: version.id } : { runId: run.id } }),
);
/** A signature on a version covers each run that it prints. */
const signedVersion = computed(() =>
  version
    ? undefined
    : app.project?.dossier.versions.findLast(({ isSigned, runIds }) => isSigned && runIds.includes(run.id)),
);
</script>

<template>
  <div class="row small muted">
    <span v-if="version"
      >Version {{ version.id }}, saved {{ readableTime(version.savedAt) }} by {{ version.user }}</span
    >
    <span v-else>Run {{ run.id }}, saved {{ readableTime(run.savedAt) }} by {{ run.user }}</span>
    <span
      class="tag"
      :class="{ good: run.standing.status === 'pre-specified', caution: run.standing.status === 'departure' }"
    >
      {{ STANDING_LABELS[run.standing.status] }}
    </span>
    <span v-if="run.standing.status === 'departure'">
      in {{ run.departsIn.join(', ') }}: {{ run.standing.reason }}
    </span>
    <span v-if="signedVersion" class="tag good">In signed version {{ signedVersion.id }} of the dossier</span>
    <span v-else-if="signatures?.length === 0" class="tag">Unsigned draft</span>
    <span
      v-for="{ id, signer, meaning, at, isValid } in signatures"
      :key="id"
      class="tag"
      :class="isValid ? 'good' : 'caution'"
    >
      {{ isValid ? 'Signed' : 'INVALID signature' }} by {{ signer }} as {{ meaning }}, {{ readableTime(at) }}
    </span>
  </div>
</template>
