<script setup lang="ts">
import { ElButton, ElCheckbox } from 'element-plus';
import { computed, reactive } from 'vue';
import type { ShownProposal } from '../../core/actions/read/review-plan.ts';
import NoticeBox from '../shared/NoticeBox.vue';
import { useAction } from '../shared/use-action.ts';
import { useApp } from '../stores/app.ts';

const { proposals } = defineProps<{ proposals: ShownProposal[]; isOpen: boolean }>();

const app = useApp();
const { error, isBusy, run } = useAction();
const declined = reactive(new Set<string>());
const keys = computed(() => proposals.map(({ key }) => key).filter((key) => !declined.has(key)));

const accept = (): void => void run(() => app.request('acceptProposals', { keys: keys.value }));
</script>

<template>
  <details class="card" :open="isOpen">
    <summary><h2>Proposed from your data</h2></summary>
    <div class="stack">
      <table aria-label="Proposed from your data">
        <thead>
          <tr>
            <th>Setting</th>
            <th>Now</th>
            <th>Proposed</th>
            <th>Why</th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="{ key, label, now, proposed, reason } in proposals" :key="key">
            <td>
              <ElCheckbox
                :label="label"
                :model-value="!declined.has(key)"
                @change="$event ? declined.delete(key) : declined.add(key)"
              />
            </td>
            <td class="muted value">{{ now }}</td>
            <td class="value">
              <strong>{{ proposed }}</strong>
            </td>
            <td>{{ reason }}</td>
          </tr>
        </tbody>
      </table>
      <NoticeBox :text="error" />
      <div class="row">
        <ElButton type="primary" :disabled="isBusy || keys.length === 0" @click="accept"
          >Accept the ticked proposals</ElButton
        >
        <span class="small muted"
          >Each goes into the plan with its reason, and the appendix says that it came from the data.</span
        >
      </div>
    </div>
  </details>
</template>

<style scoped>
h2 {
  display: inline;
}
td {
  vertical-align: middle;
}
.value {
  white-space: nowrap;
}
.el-checkbox {
  height: auto;
}
</style>
