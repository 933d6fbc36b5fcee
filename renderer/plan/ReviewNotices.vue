<script setup lang="ts">
import type { PlanReview } from '../../core/actions/read/review-plan.ts';
import OneStudyChoice from '../data/OneStudyChoice.vue';
import NoticeBox from '../shared/NoticeBox.vue';
import { useApp } from '../stores/app.ts';

defineProps<{ review?: PlanReview }>();

const app = useApp();
</script>

<template>
  <NoticeBox :text="review?.fault?.message">
    <OneStudyChoice v-if="review?.fault?.place?.setting === 'soleStudy'" :place="review.fault.place" />
    <RouterLink
      v-else-if="
        review?.fault?.place?.role || /^(leaveOutStudies|prepare|data)/.test(review?.fault?.place?.setting ?? '')
      "
      to="/data"
      >Settle it on the Data screen</RouterLink
    >
    <RouterLink v-else-if="$route.path !== '/plan'" to="/plan">Settle it on the Plan screen</RouterLink>
  </NoticeBox>
  <NoticeBox v-for="text in review?.misfits" :key="text" kind="warning" :text="text" />
  <NoticeBox kind="info" :text="app.project?.dossier.lockNotice" />
</template>
