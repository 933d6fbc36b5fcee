import * as z from 'zod';
import { defineRequest, pathField } from '../define-request.ts';

export const qualifyRequests = {
  qualify: defineRequest({ path: pathField, overwrite: z.boolean() }, (session, { path, overwrite }) =>
    session.runJob('qualify', 'Qualification', async (work) => {
      const { qualificationSections, qualify } = await import('../../qualify/qualify.ts');
      const { ok, verdict, groups } = await qualify(path, overwrite, work);
      return { ok, verdict, path, sections: qualificationSections(groups) };
    }),
  ),
};
