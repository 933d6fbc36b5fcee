import { defineStore } from 'pinia';
import { computed, ref, watch, type WritableComputedRef } from 'vue';
import type { Form } from '../../core/analysis/checks/fields.ts';
import { useApp } from './app.ts';

/** What has been typed into the forms of the run in view, by field. */
const useTyped = defineStore('answers', () => {
  const app = useApp();
  const byKey = ref<Form['values']>({});
  watch(
    () => `${app.project?.path} ${app.run?.id}`,
    () => (byKey.value = {}),
  );
  return { byKey };
});

/**
 * A form's values. Forms of one `group` share the fields that they have in common, so that a version's draws and its
 * workbook are exported alike.
 */
export function useAnswers(group: string, form: () => Form | undefined): WritableComputedRef<Form['values']> {
  const typed = useTyped();
  const nameOf = (key: string): string => `${group}.${key}`;
  const valueOf = (key: string): unknown =>
    nameOf(key) in typed.byKey ? typed.byKey[nameOf(key)] : form()?.values[key];
  return computed({
    get: () => Object.fromEntries((form()?.fields ?? []).map(({ key }) => [key, valueOf(key)])),
    set(values) {
      for (const [key, value] of Object.entries(values)) typed.byKey[nameOf(key)] = value;
    },
  });
}
