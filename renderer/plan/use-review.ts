import type { PlanReview } from '../../core/actions/read/review-plan.ts';
import { useQuery, type Query } from '../shared/use-query.ts';
import { useApp } from '../stores/app.ts';

/** What the core says of the draft plan and its data, asked again whenever either changes. */
export function useReview(): Query<PlanReview> {
  const app = useApp();
  return useQuery(
    () => app.project?.draft,
    () => app.request('reviewPlan', {}),
    { keepsOld: true },
  );
}
