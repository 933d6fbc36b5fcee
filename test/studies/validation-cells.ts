import { keyInWords } from '../../core/wording.ts';
import { BERNOULLI, MIXED, NORMAL, SETTING_2, SETTINGS_1_AND_3 } from './paper-figures.ts';

const flagsOf = (scenario) =>
  Object.entries(scenario).flatMap(([key, value]) => [`--${keyInWords(key, '-')}`, String(value)]);

/** The paper's own number for DGP 1 and for the middle ρ of DGP 6; `others` for the rest. */
export function validationCells(others) {
  const ofPaper = [...SETTINGS_1_AND_3, ...SETTING_2].map((row) => {
    const { dgp, rhoWeeks } = row.scenario;
    return {
      ...row,
      group: `dgp${dgp}`,
      flags: flagsOf(row.scenario),
      reps: dgp === 1 || (dgp === 6 && rhoWeeks === 30) ? 100 : others,
    };
  });
  const weak = ofPaper.find(({ scenario: { dgp, rhoWeeks, k1 } }) => dgp === 6 && rhoWeeks === 30 && k1 === 2);
  const variants = [{ model: 'robust' }, { model: 'robust', prior: { levelVariance: 10_000 } }].map((plan) => ({
    ...weak,
    group: 'weak',
    plan,
  }));
  const checks = Object.entries({ bernoulli: BERNOULLI, normal: NORMAL, mixed: MIXED }).flatMap(([check, rows]) =>
    rows.map((row) => ({ ...row, group: check, flags: ['--check', check, ...flagsOf(row.scenario)], reps: 1000 })),
  );
  return [
    ...ofPaper.filter(({ reps }) => reps === 100),
    ...variants,
    ...checks,
    ...ofPaper.filter(({ reps }) => reps !== 100),
  ];
}
