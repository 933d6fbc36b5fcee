<script setup lang="ts">
import { useApp } from '../stores/app.ts';
import SaveButtons from './SaveButtons.vue';
import { useExport } from './use-export.ts';
import type { Subject } from '../../core/actions/read/record.ts';
import { subjectName } from './subject.ts';

const { subject } = defineProps<{ subject: Subject }>();
const app = useApp();
const { error, done, save } = useExport();

function saveZip(): void {
  save(`${subjectName(subject)} files and plan`, 'zip', (path, overwrite) =>
    app.request('exportInputs', { ...subject, path, overwrite }),
  );
}
</script>

<template>
  <section class="card">
    <p>
      The files that {{ subjectName(subject) }} read, byte for byte, with its plan and the command that repeats it. A
      reviewer can check them against the study reports, or analyse them by other means.
    </p>
    <p class="muted">They hold the patient data, with no pseudonyms and nothing redacted.</p>
    <SaveButtons
      :formats="{ zip: 'ZIP' }"
      verb="Save the files and plan as"
      is-ready
      :error="error"
      :done="done"
      @save="saveZip"
    />
  </section>
</template>
