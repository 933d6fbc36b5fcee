<script setup lang="ts">
import type { PlanReview } from '../../core/actions/read/review-plan.ts';
import NoticeBox from '../shared/NoticeBox.vue';

defineProps<{ review?: PlanReview }>();
</script>

<template>
  <NoticeBox :text="review?.fault?.message">
    <RouterLink v-if="review?.fault?.place?.role" to="/data">Settle it on the Data screen</RouterLink>
    <RouterLink v-else-if="$route.path !== '/plan'" to="/plan">Settle it on the Plan screen</RouterLink>
  </NoticeBox>
  <NoticeBox v-for="text in review?.misfits" :key="text" kind="warning" :text="text" />
</template>
