import type { OutputOf } from '../../core/app/request-table.ts';
import { useQuery, type Query } from '../shared/use-query.ts';
import { useApp } from '../stores/app.ts';

export type Planned = OutputOf<'readPlanned'>;

/** The draft's scenarios and checks, kept up to date as the plan changes. */
export function usePlanned(): Query<Planned> {
  const app = useApp();
  return useQuery(
    () => app.project?.draft.plan,
    () => app.request('readPlanned', {}),
    { keepsOld: true },
  );
}
