<script setup lang="ts">
import { ElButton } from 'element-plus';
import { computed } from 'vue';
import icon from '../../build/icon.svg';
import { FURTHER_SCREENS, MAIN_SCREENS } from '../router.ts';
import { useApp } from '../stores/app.ts';
import { useAppearance } from '../stores/appearance.ts';
import { JOB_SCREENS } from './job-screens.ts';

const app = useApp();
const appearance = useAppearance();
const groups = computed(() =>
  app.project
    ? [
        { title: app.project.name, hint: app.project.path, screens: MAIN_SCREENS },
        { title: 'Look closer', screens: FURTHER_SCREENS },
      ]
    : [],
);
</script>

<template>
  <aside>
    <div class="inner">
      <div class="brand"><img :src="icon" alt="" width="28" height="28" />BASE Workbench</div>
      <nav aria-label="Screens">
        <RouterLink to="/">Start</RouterLink>
        <template v-for="({ title, hint, screens }, k) in groups" :key="k">
          <p class="group small muted" :title="hint">{{ title }}</p>
          <RouterLink v-for="{ path, name } in screens" :key="path" :to="path">
            {{ name }}
            <span v-if="app.job && JOB_SCREENS[app.job.kind] === path" class="small" aria-hidden="true"
              >{{ Math.floor(100 * app.job.fraction) }}%</span
            >
          </RouterLink>
        </template>
        <p class="group small muted">Help</p>
        <RouterLink to="/manual">Manual</RouterLink>
        <RouterLink to="/qualify">Qualify</RouterLink>
      </nav>
      <footer class="small muted">
        <p v-if="app.project" :title="app.project.fingerprint">
          Fingerprint<br /><code>{{ app.project.fingerprint.slice(0, 16) }}</code>
        </p>
        <ElButton size="small" @click="appearance.toggle">{{ appearance.isDark ? 'Light' : 'Dark' }} theme</ElButton>
      </footer>
    </div>
  </aside>
</template>

<style scoped>
aside {
  border-right: 1px solid var(--line);
  background: var(--surface);
}
.inner {
  position: sticky;
  top: 0;
  display: flex;
  flex-direction: column;
  gap: 14px;
  height: 100vh;
  padding: 20px 12px 16px;
  overflow-y: auto;
}
.brand {
  display: flex;
  align-items: center;
  gap: 8px;
  padding-left: 6px;
  font-weight: 600;
}
nav {
  display: flex;
  flex: 1;
  flex-direction: column;
  gap: 2px;
}
nav a {
  display: flex;
  align-items: center;
  justify-content: space-between;
  padding: 5px 12px;
  border-radius: 6px;
  color: var(--text);
  text-decoration: none;
}
nav a:hover {
  background: var(--sunken);
}
nav a.router-link-active {
  background: var(--tint);
  color: var(--accent);
  font-weight: 600;
}
.group {
  margin: 8px 12px 4px;
  padding-top: 10px;
  border-top: 1px solid var(--line);
  overflow: hidden;
  text-overflow: ellipsis;
  white-space: nowrap;
}
footer {
  display: grid;
  gap: 10px;
  padding: 0 12px;
}
</style>
