<script setup lang="ts">
import { ElButton } from 'element-plus';
import NoticeBox from '../shared/NoticeBox.vue';
import ScreenHeader from '../shared/ScreenHeader.vue';
import { useApp } from '../stores/app.ts';
import { useProjects } from '../stores/projects.ts';

const app = useApp();
const projects = useProjects();
</script>

<template>
  <ScreenHeader
    title="BASE Workbench"
    lead="Extend a short trial into the long term, by borrowing from the patients of a longer study who behave like its own."
  />
  <NoticeBox :text="projects.error" />
  <div class="halves choices">
    <section class="card">
      <h2>Your own studies</h2>
      <p class="muted">
        A project is one file that holds your data, every run and the audit trail. It saves itself as you work.
      </p>
      <div class="row">
        <ElButton type="primary" @click="projects.create">New project</ElButton>
        <ElButton @click="projects.open()">Open a project</ElButton>
        <ElButton v-if="app.project" @click="projects.close">Close the project</ElButton>
      </div>
    </section>
    <section class="card">
      <h2>New here?</h2>
      <p class="muted">
        The example is a synthetic haemophilia trial: 54 patients over two years, and 10 from an older study, at a lower
        dose, over five. It needs no account.
      </p>
      <div class="row"><ElButton type="primary" plain @click="projects.openExample">Open the example</ElButton></div>
    </section>
  </div>
  <section class="card">
    <h2>Recent projects</h2>
    <p v-if="!app.state?.recent.length" class="muted">Projects that you open will be listed here.</p>
    <div v-for="{ path, name } in app.state?.recent" :key="path" class="row">
      <ElButton link type="primary" @click="projects.open(path)">{{ name }}</ElButton>
      <span class="small muted">{{ path }}</span>
    </div>
  </section>
  <p class="small muted">Version {{ app.state?.version }}. Patient data never leave this machine.</p>
</template>

<style scoped>
.choices {
  align-items: stretch;
}
</style>
