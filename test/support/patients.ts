import { RandomStream } from '../../core/math/random.ts';

/**
 * Rows of [study, subject, time, value] for a skewed outcome near 30, seen for two years or for five. `logChange` gives
 * what befalls a patient, in logs.
 */
export function patientRows({ internal = 20, external = 8, seed = 1, logChange = () => 0 } = {}) {
  const random = new RandomStream(seed, 'test patients');
  const study = (name, count, visits) =>
    Array.from({ length: count }, (_, k) => {
      const level = Math.log(30) + 0.3 * random.normal();
      return Array.from({ length: visits }, (_, visit) => {
        const years = visit / 2;
        const value = Math.exp(level + logChange(years, k, name) + 0.08 * random.normal());
        return [name, `Pt-${name[0]}${k + 1}`, years, Number(value.toFixed(3))];
      });
    }).flat();
  return [...study('internal', internal, 5), ...study('external', external, 11)];
}

/** Everyone loses a fifth a year. */
export const waningRows = (more) => patientRows({ logChange: (years) => Math.log(0.8) * years, ...more });
