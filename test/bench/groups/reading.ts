import { sas7bdatOf } from '../../support/sas7bdat.ts';
import { csvOf, trialRows } from '../../support/trial.ts';
import { measure, report } from '../measure.ts';

export default async function (scratch) {
  for (const rows of [250_000, 500_000, 1_000_000]) {
    const file = scratch.write('rows.csv', csvOf(trialRows({ internal: rows / 50 - 10, external: 10, visits: 50 })));
    report(
      `inspect: ${rows.toLocaleString('en')} CSV rows`,
      await measure(['inspect', file, '--json'], 3),
      rows === 1e6 ? { seconds: 5, megabytes: 1000 } : {},
    );
  }
  const visits = trialRows({ internal: 19_990, external: 10, visits: 50 });
  const table = [
    ['STUDYID', 'USUBJID', 'PARAMCD', 'ADY', 'AVAL', 'AVALU'],
    ...visits.map(([study, subject, time, value]) => [
      study,
      subject,
      'FIX',
      Math.round(time * 365.25) + 1,
      value,
      '%',
    ]),
  ];
  for (const compression of ['none', 'runs', 'binary']) {
    const bytes = sas7bdatOf(table, { compression, widths: { USUBJID: 40 }, pageSize: 65_536 });
    report(
      `inspect: 1,000,000 sas7bdat rows, compression ${compression}`,
      await measure(['inspect', scratch.write('rows.sas7bdat', bytes), '--json'], 3),
      { seconds: 5, megabytes: 1000 },
    );
  }
}
