import { cliJson, EXAMPLE } from '../../support/cli.ts';
import { measure, report } from '../measure.ts';

export default async function (scratch) {
  const project = ['--project', scratch.path('bench.base')];
  cliJson(['run', '--data', EXAMPLE, ...project]);
  const timed = (format, flags, repeats) =>
    measure(['export', ...project, '--out', scratch.path(`out.${format}`), '--overwrite', ...flags], repeats);
  for (const format of ['pdf', 'docx', 'xlsx'])
    report(`export: the example’s appendix as ${format}`, await timed(format, [], 3), { seconds: 3 });
  for (const format of ['csv', 'xlsx', 'coda'])
    report(
      `export: 1,000 draws, 60 years weekly, as ${format}`,
      await timed(format, ['--cycle', 'week', '--horizon', '60']),
      { megabytes: 500 },
    );

  const scenarios = Array.from({ length: 9 }, (_, k) => ({
    name: `Plateau ${k}`,
    plan: { plateauYears: 6.5 + k / 2 },
  }));
  const dossier = ['--project', scratch.path('dossier.base')];
  cliJson([
    'dossier',
    ...dossier,
    '--data',
    EXAMPLE,
    '--plan',
    scratch.write('ten.json', { model: 'mixture', scenarios, checks: [] }),
  ]);
  const monthly = ['--economic-model', '--cycle', 'month', '--horizon', '60', '--waning', '3%'];
  report(
    'export: ten scenarios of 1,000 draws, 60 years monthly, for an economic model',
    await measure(['export', ...dossier, '--out', scratch.path('model.xlsx'), ...monthly]),
    { seconds: 60, megabytes: 1000 },
  );

  report('check: the sensitivity set on the example', await measure(['check', 'sensitivity', ...project]), {
    seconds: 60,
  });
  for (const check of [
    ['backtest', '--hide-after', '1'],
    ['borrowing'],
    ['tipping-point', '--level', '25'],
    ['comparators'],
    ['projection', '--waning', '5%'],
  ])
    report(`check: ${check[0]} on the example`, await measure(['check', ...check, ...project]));
  for (const format of ['pdf', 'docx', 'xlsx'])
    report(`export: with all six checks, as ${format}`, await timed(format, [], 3));
}
