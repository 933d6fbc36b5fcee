import { RandomStream } from '../../core/math/random.ts';

/** Patients who differ lastingly, with 20 visits each. One external patient in `every` drifts by two SDs. */
export function registry(count, every, trialSize = 57) {
  const random = new RandomStream(1, 'mixture registry');
  const patient = (years, drift) => {
    const level = 15 * random.normal();
    const slope = 3 * random.normal() - drift;
    const times = Array.from({ length: 20 }, (_, k) => (years * (k + random.uniform())) / 20);
    return {
      times,
      values: times.map((time) => 80 - 20 * Math.exp(-2 * time) + level + slope * time + 6 * random.normal()),
    };
  };
  return {
    internal: Array.from({ length: trialSize }, () => patient(2, 0)),
    external: Array.from({ length: count }, (_, k) => patient(5, (k + 1) % every === 0 ? 9 : 0)),
  };
}
