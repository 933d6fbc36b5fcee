import { isStandardised } from '../../analysis/plan.ts';
import { counted } from '../../wording.ts';
import { spaghettiFigure } from '../charts/patients.ts';
import { figure, paragraph, table, type Section } from '../document.ts';
import { countOf, joined, ofData, prose } from '../prose.ts';
import {
  armsText,
  eventsTable,
  evidenceTables,
  exclusionTable,
  readingTable,
  sourcesTable,
  stepsTable,
  studiesTable,
} from '../tables/data.ts';
import type { AnalysisView } from '../views.ts';
import { attendanceTable } from './follow-up.ts';

export function dataSection(view: AnalysisView): Section {
  const { result, plan, data } = view;
  const account = result.data;
  const leftOut = account.excluded.reduce((sum, { rows }) => sum + rows, 0);
  return {
    id: 'data',
    title: 'Data',
    blocks: [
      paragraph(
        joined([
          prose`The analysis uses ${countOf(ofData, account.observations, 'observation')} of ${countOf(ofData, account.subjects, 'patient')}.`,
          ofData(
            leftOut > 0
              ? `${counted(leftOut, 'row was', 'rows were')} left out, for the reasons below.`
              : 'No row was left out.',
          ),
          account.arms && ofData(armsText(account.arms)),
        ]),
      ),
      table(studiesTable(account, plan)),
      ...(account.externalStudies ? [table(sourcesTable(account, account.externalStudies))] : []),
      table(attendanceTable(view)),
      ...(account.events?.length ? [table(eventsTable(account.events))] : []),
      ...evidenceTables(data, plan, view.decimals).map((own) => table(own)),
      table(readingTable(account)),
      ...(plan.prepare?.length ? [table(stepsTable(plan.prepare))] : []),
      ...(leftOut > 0 ? [table(exclusionTable(account))] : []),
      figure(spaghettiFigure(data, plan)),
      ...(isStandardised(plan) ? [figure(spaghettiFigure(data, plan, result.scales))] : []),
    ],
  };
}
