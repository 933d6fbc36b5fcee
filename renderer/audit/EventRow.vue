<script setup lang="ts">
import { computed } from 'vue';
import { eventChanges, readableSummary } from '../../core/report/tables/changes.ts';
import { readableTime } from '../../core/report/tables/record.ts';
import type { TrailEvent } from '../../core/store/trail.ts';
import DataTable from '../blocks/DataTable.vue';

const { event } = defineProps<{ event: TrailEvent }>();
const changes = computed(() => eventChanges(event));
</script>

<template>
  <tr>
    <td class="number">{{ event.id }}</td>
    <td class="when" :title="event.timeZone">{{ readableTime(event.at) }}</td>
    <td>{{ event.user }}</td>
    <td class="what">
      <details>
        <summary>{{ readableSummary(event) }}</summary>
        <DataTable v-if="changes.rows.length > 0" :table="changes" is-plain />
        <p class="small muted">
          Fingerprint after it: <code>{{ event.hash }}</code>
        </p>
      </details>
    </td>
    <td>{{ event.reason }}</td>
  </tr>
</template>

<style scoped>
.when {
  white-space: nowrap;
}
.what {
  width: 44%;
  overflow-wrap: anywhere;
}
.what :deep(table) {
  table-layout: fixed;
}
summary {
  color: inherit;
}
</style>
