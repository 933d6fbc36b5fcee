import { RandomStream } from '../../core/math/random.ts';
import { denseBasis } from './dense.ts';

export const TRUE_CURVE = [20, 35, 28, 52, -2.6];
export const OTHER_CURVE = [20, 65, 16, 104, -10.4];

/** Rows of [study, subject, time, value]. The first `relevant` external patients share the internal curve. */
export function trialRows({
  seed = 1,
  internal = 12,
  external = 4,
  relevant = 2,
  visits = 12,
  sigma = 1.2,
  curve = TRUE_CURVE,
  externalYears = 5,
} = {}) {
  const random = new RandomStream(seed, 'test trial');
  const patient = (study, subject, years, theta) => {
    let error = random.normal();
    const gap = years / (visits - 1);
    return Array.from({ length: visits }, (_, k) => {
      error = Math.exp(-gap / 0.6) * error + Math.sqrt(-Math.expm1((-2 * gap) / 0.6)) * random.normal();
      const mean = denseBasis(k * gap, 1.15, 6).reduce((sum, weight, j) => sum + weight * theta[j], 0);
      return [study, subject, Number((k * gap).toFixed(6)), Number((mean + sigma * error).toFixed(4))];
    });
  };
  return [
    ...Array.from({ length: internal }, (_, k) => patient('internal', `I${k + 1}`, 2, curve)),
    ...Array.from({ length: external }, (_, k) =>
      patient('external', `E${k + 1}`, externalYears, k < relevant ? curve : OTHER_CURVE),
    ),
  ].flat();
}

export function csvOf(rows, header = 'study,subject,time,value') {
  return [header, ...rows.map((row) => row.join(',')), ''].join('\n');
}

export function sourceOf(content, name = 'data.csv', role = 'data') {
  return { role, name, bytes: typeof content === 'string' ? Buffer.from(content) : content };
}

/** A plan that suits `trialRows` and runs quickly. */
export const QUICK_PLAN = { standardise: null, prior: { levelVariance: 10_000 }, draws: 1000 };
