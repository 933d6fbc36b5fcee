<script setup lang="ts">
import { computed } from 'vue';
import type { DataDescription } from '../../core/actions/read/describe-data.ts';
import type { DataPlan } from '../../core/data/settings.ts';
import { keyLabel } from '../../core/report/labels/keys.ts';
import ChoiceField from '../shared/ChoiceField.vue';

type Key = 'covariates' | 'leaveOutStudies' | 'soleStudy';

/** Which of the evidence a plan, or a scenario, uses. A choice shows only where there is something to choose. */
const { description, plan } = defineProps<{
  description: DataDescription;
  plan: DataPlan;
  offersCovariates: boolean;
}>();
const emit = defineEmits<{ set: [key: Key, value: string[] | string | undefined] }>();

const names = computed(() => description.studies.map(({ name }) => name));
const ofPatients = computed(() =>
  description.studies.filter(({ kind }) => kind === 'patients').map(({ name }) => name),
);
</script>

<template>
  <ChoiceField
    v-if="offersCovariates"
    :label="keyLabel('covariates')"
    :choices="description.covariateChoices"
    placeholder="None"
    :model-value="plan.covariates ?? []"
    @update:model-value="emit('set', 'covariates', $event)"
  />
  <ChoiceField
    v-if="names.length > 1 || plan.leaveOutStudies?.length"
    :label="keyLabel('leaveOutStudies')"
    :choices="names"
    placeholder="None"
    :model-value="plan.leaveOutStudies ?? []"
    @update:model-value="emit('set', 'leaveOutStudies', $event)"
  />
  <ChoiceField
    v-if="(names.length > 1 && ofPatients.length > 0) || plan.soleStudy"
    :label="keyLabel('soleStudy')"
    :choices="ofPatients"
    hint="The published and robust models take only one."
    is-optional
    :model-value="plan.soleStudy"
    @update:model-value="emit('set', 'soleStudy', $event)"
  />
</template>
