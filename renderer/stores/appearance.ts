import { defineStore } from 'pinia';
import { computed, ref, watchEffect } from 'vue';

const KEY = 'theme';

/** Follows the system until the user chooses. */
export const useAppearance = defineStore('appearance', () => {
  const system = matchMedia('(prefers-color-scheme: dark)');
  const isSystemDark = ref(system.matches);
  system.addEventListener('change', ({ matches }) => (isSystemDark.value = matches));
  const choice = ref(localStorage.getItem(KEY));
  const isDark = computed(() => (choice.value ? choice.value === 'dark' : isSystemDark.value));
  watchEffect(() => document.documentElement.classList.toggle('dark', isDark.value));

  function toggle(): void {
    choice.value = isDark.value ? 'light' : 'dark';
    localStorage.setItem(KEY, choice.value);
  }

  return { isDark, toggle };
});
