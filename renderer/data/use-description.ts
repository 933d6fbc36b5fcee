import type { DataDescription } from '../../core/actions/read/describe-data.ts';
import { useQuery, type Query } from '../shared/use-query.ts';
import { useApp } from '../stores/app.ts';

/** How the draft's files read, kept up to date as the files and the plan change. */
export function useDescription(): Query<DataDescription> {
  const app = useApp();
  return useQuery(
    () => app.project?.draft,
    () => app.request('describeData', {}),
    { keepsOld: true },
  );
}
