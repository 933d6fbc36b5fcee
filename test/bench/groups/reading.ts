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
}
