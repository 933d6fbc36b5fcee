import { INDEPENDENT } from './paper-figures.ts';
import { agreement, APART, differs, markdownTable, rangeOf } from './validation-tables.ts';

const inGroups = (cells, ...groups) =>
  groups.flatMap((name) =>
    cells.filter(({ group }) => group === name).sort((a, b) => a.scenario.rhoWeeks - b.scenario.rhoWeeks || 0),
  );
const field =
  (key) =>
  ({ scenario }) =>
    scenario[key];
const SCENARIO = { DGP: field('dgp'), ρ: field('rhoWeeks'), K1: field('k1'), n: ({ reps }) => reps };

function besideIndependent(cells) {
  return INDEPENDENT.map(({ scenario, quoted }) => ({
    ...cells.find((cell) => !cell.plan && JSON.stringify(cell.scenario) === JSON.stringify(scenario)),
    quoted,
  }));
}

export function missedTargets(cells) {
  const nameOf = ({ flags }) => flags.join(' ');
  return [
    ...inGroups(cells, 'dgp1')
      .filter(({ ours }) => ours['selected.plateauError'].value > 0.03 || ours['selected.coverageYear3'].value < 0.88)
      .map((cell) => `${nameOf(cell)}: a plateau error of at most 0.03 and coverage of at least 0.88`),
    ...besideIndependent(cells).flatMap((cell) =>
      Object.keys(cell.quoted)
        .filter((key) => differs(cell, key))
        .map((key) => `${nameOf(cell)}: ${key} differs from the independent program's`),
    ),
  ];
}

function settingTables(cells) {
  const of = (...columns) => markdownTable(cells, SCENARIO, Object.fromEntries(columns));
  const both = (heading, metric) => [
    [`DC ${heading}`, `pooled.${metric}`],
    [`NB ${heading}`, `none.${metric}`],
  ];
  const three = (heading, metric) => [[`SP ${heading}`, `selected.${metric}`], ...both(heading, metric)];
  return [
    'Errors:',
    of(...three('ℓS', 'earlyError'), ...three('ℓP', 'plateauError')),
    'Coverage and width at year 3:',
    of(...three('Cvr3', 'coverageYear3'), ...three('len3', 'lengthYear3')),
    'The selection, and the `averaged` analysis, which the paper does not have:',
    of(
      ['p[1]', 'selection.correct'],
      ['p[2]', 'selection.incorrect'],
      ['p≥', 'selection.preference'],
      ['Averaged ℓP', 'averaged.plateauError'],
      ['Averaged Cvr3', 'averaged.coverageYear3'],
      ['Averaged len3', 'averaged.lengthYear3'],
    ),
    'The share of trials with a smaller value than SP:',
    of(...both('ℓS', 'earlyErrorSmaller'), ...both('ℓP', 'plateauErrorSmaller'), ...both('len3', 'lengthYear3Smaller')),
  ].join('\n\n');
}

function validityTable(cells, rows, suffix = '') {
  const methods = { SP: 'nearest', BSL: 'none', DC: 'pooled', Selected: 'selected', Averaged: 'averaged' };
  return markdownTable(
    cells,
    rows,
    Object.fromEntries(Object.entries(methods).map(([heading, name]) => [heading, `${name}.${suffix}`])),
  );
}

export function validationPage(cells) {
  const dgp1 = inGroups(cells, 'dgp1');
  const setting2 = inGroups(cells, 'dgp2', 'dgp3');
  const mixed = inGroups(cells, 'mixed');
  const independent = besideIndependent(cells);
  const weak = [
    independent.find(({ scenario }) => scenario.dgp === 6 && scenario.k1 === 2),
    ...inGroups(cells, 'weak'),
  ].map((cell) => ({ ...cell, quoted: {} }));
  const samples = inGroups(cells, 'bernoulli', 'normal');
  const sampleRows = {
    Data: ({ group }) => (group === 'normal' ? 'normal' : 'Bernoulli'),
    N0: field('externalSize'),
    N1: field('internalSize'),
    θ0: field('externalMean'),
  };
  const mixedRows = {
    Irrelevant: field('irrelevant'),
    Relevant: field('relevant'),
    'Their mean': field('externalMean'),
    'σ0²': field('patientVariance'),
  };
  return `# Validation

The simulation tables of the BASE paper, beside what this program gives. The paper's figures are those of Pan, Shi,
Zhang, Shen and Ye, _A Bayesian Approach for Selecting Relevant External Data (BASE)_, and of its supplement. Nothing was
tuned to match them. This page is written by:

\`\`\`text
npm run validate
\`\`\`

Each entry is our figure ± its Monte Carlo standard error, with the paper's in brackets. A † marks a gap of more than
${APART} standard errors of the difference, beyond rounding. SP, DC and NB are the paper's names for \`selected\`, \`pooled\` and
\`none\`; ρ is in weeks, K1 counts the relevant external patients, and n our replications (the paper has 100). Scenarios
share their random numbers, so their errors are not independent. The engine is the exact one, and the seed is 1.
[Simulation](simulation.md) defines the metrics.

## Summary

- In DGP 1, SP has a plateau error of ${rangeOf(dgp1, 'selected.plateauError', 3)} and covers year 3 in
  ${rangeOf(dgp1, 'selected.coverageYear3')} of trials. The paper reports errors up to 0.17, and coverage down to 0.63.
- DC and NB involve no selection, so they test the model and the generators. In DGPs 1 and 6,
  ${agreement(inGroups(cells, 'dgp1', 'dgp6'), /^(pooled|none)\.(?!.*Smaller)/)} of their errors, coverages and widths match the paper's, and
  ${agreement(independent, /./)} match an independent program's.
- With few relevant patients among look-alikes (DGP 6, K1 = 2), SP covers only ${weak[0].ours['selected.coverageYear3'].value.toFixed(2)}.

## Where we differ, and why

| Where | The difference | What is known of the cause |
| --- | --- | --- |
| SP | Under censoring ours is more accurate and covers better. Throughout, it selects nearly all the relevant patients where the paper selects about half. Every comparison with SP moves too | The paper estimates the evidence by a harmonic mean, and itself puts its missed patients down to that estimate's noise. Our \`mcmc\` engine shows the same flattening on single trials. No whole scenario has been run with it |
| DC, width at year 3 | Ours is up to about a sixth wider in DGP 1, and about an eighth narrower in DGP 6 | Not known. Our two engines agree with each other on \`pooled\` |
| DGPs 4 and 5 | Our intervals are narrower, with or without borrowing, and the paper's cover more than 95% | Not known. The independent program finds the same for NB in DGP 4 |
| DGPs 2 and 3 | SP beats SSCM, where in the paper it loses | The harmonic mean, as above. Our visits also differ: see the readings in [Methods](methods.md) |
| SSCM in DGP 3 | Its weights match the paper's, but its errors are two to five times as large | Not known. Our weights match R's quadprog in the tests |
| Bernoulli and normal, N0 = N1 | SP covers far less often than in the paper, and \`averaged\` less still | With so many external units, typical subsets resemble the whole external sample. Our sampler matches a direct sum over subsets in the tests. The paper's proposal keeps returning to the best subset so far, which would favour the few that match the internal data; we have not run it |
| Mixed model, widths and μ2 | Most widths differ a little, and BSL's for μ2 vastly | The paper does not give its priors. Ours are proper, and BSL's interval for μ2 is the prior's |
| Mixed model, 10 external patients | Ours change when the irrelevant mean moves from −1 to 0 | The paper prints nearly the same figures for both, though not with 20 patients |

## DGP 1: distant patients, censored follow-up

${settingTables(dgp1)}

## DGP 6: look-alike patients, censored follow-up

${settingTables(inGroups(cells, 'dgp6'))}

### The weak scenario, under both models

DGP 6 with ρ = 30 and K1 = 2, at 100 replications. The robust model's shares are estimated in each trial.

${markdownTable(
  weak,
  {
    Model: ({ plan }) => plan?.model ?? 'published',
    'Level variance': ({ plan }) => (plan?.prior?.levelVariance ?? 100).toLocaleString('en'),
  },
  Object.fromEntries(
    ['selected', 'averaged'].flatMap((name) =>
      Object.entries({ ℓP: 'plateauError', Cvr3: 'coverageYear3', len3: 'lengthYear3' }).map(([heading, metric]) => [
        `\`${name}\` ${heading}`,
        `${name}.${metric}`,
      ]),
    ),
  ),
)}

## Against an independent program

Here the brackets hold the figures of a separate C++ program of the exact engine's design, on 100 trials of its own.

${markdownTable(independent, SCENARIO, { 'DC ℓP': 'pooled.plateauError', 'NB ℓP': 'none.plateauError', 'NB Cvr3': 'none.coverageYear3', 'NB len3': 'none.lengthYear3' })}

## DGPs 4 and 5: no censoring

${settingTables(inGroups(cells, 'dgp4', 'dgp5'))}

## DGPs 2 and 3: against a synthetic control

Errors at years 3 and 5, and the share of trials in which SSCM's is the smaller:

${markdownTable(setting2, SCENARIO, { 'SP ℓ3': 'selected.errorYear3', 'SP ℓ5': 'selected.errorYear5', 'SSCM ℓ3': 'sscm.errorYear3', 'SSCM ℓ5': 'sscm.errorYear5', 'Smaller ℓ3': 'sscm.errorYear3Smaller', 'Smaller ℓ5': 'sscm.errorYear5Smaller' })}

The weight on relevant and on irrelevant patients:

${markdownTable(setting2, SCENARIO, Object.fromEntries(Object.entries({ SP: 'selection', SSCM: 'sscm' }).flatMap(([method, group]) => Object.entries({ 'w[1]': 'correctWeight', 'w[2]': 'incorrectWeight', 'w≥': 'weightPreference' }).map(([heading, metric]) => [`${method} ${heading}`, `${group}.${metric}`]))))}

## Validity checks

These have 1,000 replications, as in the paper. SP is here the paper's own rule, the nearest of the subsets drawn, and
BSL its name for no borrowing. Selected is this program's rule, everyone above 0.5.

Coverage of the internal mean, which is 0.8 for Bernoulli data and 1 for normal data, with N0 external observations of
mean θ0 and N1 internal ones:

${validityTable(samples, sampleRows, 'coverage')}

${Object.entries({
  coverage: 'The mixed model, coverage of the early mean μ1',
  length: 'Its median interval width',
  coverageLate: 'Coverage of the late mean μ2',
  lengthLate: 'Its median interval width',
})
  .map(([metric, title]) => `${title}:\n\n${validityTable(mixed, mixedRows, metric)}`)
  .join('\n\n')}
`;
}
