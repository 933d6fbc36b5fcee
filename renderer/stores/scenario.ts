import { defineStore } from 'pinia';
import { ref } from 'vue';
import type { Scenario } from '../../core/analysis/checks/scenario.ts';

/** Shared, so that the draws exported are those of the projection last looked at. */
export const useScenario = defineStore('scenario', () => ({
  current: ref<Scenario>({ analysis: 'averaged', cycle: 'year', horizonYears: 30, waning: { kind: 'none' } }),
}));
