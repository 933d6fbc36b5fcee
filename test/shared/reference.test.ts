import { readFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { cliJson, scratchFolder } from '../support/cli.ts';
import { sharedPath } from './folder.ts';

const scratch = scratchFolder();
afterAll(scratch.remove);

const within = (actual, expected, tolerance, what) =>
  expect.soft(Math.abs(actual - expected), what).toBeLessThanOrEqual(tolerance);

/**
 * The reference stops at about log ρ = 20, which loses 4% of this subset's evidence: under the robust model the
 * likelihood is flat from there on. A dense integral gives −58.096 up to 20, and −58.051 over the whole prior.
 */
const CORRECTED = { 'ragged-robust external 10': -58.051 };

/** In this case one draw in 1,400 sets the plateau's SD, so it takes many to know that to a tenth. */
const MORE_DRAWS = { 'ragged-robust': { draws: 200_000 } };

test.each(['well-separated', 'look-alike', 'ragged', 'renal', 'ragged-robust', 'renal-robust'])(
  '%s agrees with the independent quadrature',
  (name) => {
    const file = (base) => sharedPath('reference', name, base);
    const result = cliJson([
      'run',
      '--data',
      file('data.csv'),
      '--plan',
      scratch.write('plan.json', { ...JSON.parse(readFileSync(file('plan.json'), 'utf8')), ...MORE_DRAWS[name] }),
      '--project',
      scratch.path('p.base'),
      '--evidence',
    ]);
    const { selection, analyses, logEvidence } = JSON.parse(readFileSync(file('expected.json'), 'utf8'));

    expect(result.selection).toMatchObject({
      externalSubjects: selection.externalSubjects,
      representative: selection.representative,
    });
    selection.inclusion.forEach((probability, k) =>
      within(result.selection.inclusion[k], probability, 0.005, `inclusion ${k}`),
    );

    const odds = logEvidence.joint.map((joint, mask) => joint - logEvidence.external[mask]);
    for (const mask of [...odds.keys()].filter((mask) => odds[mask] >= Math.max(...odds) - 12)) {
      for (const part of ['joint', 'external'])
        within(
          result.logEvidence[part][mask],
          CORRECTED[`${name} ${part} ${mask}`] ?? logEvidence[part][mask],
          0.04,
          `${part} ${mask}`,
        );
    }

    for (const [analysis, { trend, turningPoint, logRho }] of Object.entries(analyses)) {
      const ours = result.analyses[analysis];
      for (const point of trend) {
        for (const [key, share] of [
          ['mean', 0.04],
          ['median', 0.05],
          ['sd', 0.1],
          ['lower', 0.12],
          ['upper', 0.12],
        ]) {
          within(ours.trend[point.year][key], point[key], share * point.sd, `${analysis} ${key}, year ${point.year}`);
        }
      }
      within(ours.turningPoint.mean, turningPoint.mean, 0.05 * turningPoint.sd, `${analysis} turning point`);
      within(ours.logRho.mean, logRho.mean, 0.05 * logRho.sd, `${analysis} log rho`);
    }
  },
);
