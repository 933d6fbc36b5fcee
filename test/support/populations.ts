// Invented gene-therapy studies: 57 patients for two years and 10 for five, both from one population.
import { RandomStream } from '../../core/math/random.ts';

const WEEKS = [3, 4, 6, 8, 10, 12, 16, 20, 26, 32, 39, 46, 52, 65, 78, 91, 104, 130, 156, 182, 208, 234, 260];
const ASSAY_SD = 0.18;
/** After a value below this, a patient may return to prophylaxis, and is seen no more. */
const RETURN = { below: 3, chance: 0.35 };

const logNormal = (random, median, logSd) => median * Math.exp(logSd * random.normal());

/** Expression rises within weeks to a level of the patient's own. */
function responder(random, median = 33) {
  const level = logNormal(random, median, 0.55);
  const riseYears = logNormal(random, 0.09, 0.25);
  return (years) => level * (1 - Math.exp(-years / riseYears));
}

/** Each gives a patient's underlying value at any time. Values under `limit` are reported as half of it. */
export const POPULATIONS = {
  'late failures': {
    patient(random) {
      const own = responder(random);
      if (random.uniform() >= 0.3) return own;
      const from = 1.8 + 1.7 * random.uniform();
      const rate = logNormal(random, 1.4, 0.3);
      return (years) => 0.5 + (own(years) - 0.5) * Math.exp(-rate * Math.max(0, years - from));
    },
  },
  'non-responders': { patient: (random) => responder(random, random.uniform() < 0.05 ? 1.6 : 33) },
  waning: {
    limit: 3,
    patient(random) {
      const own = responder(random, 22);
      const rate = logNormal(random, 0.2, 0.55);
      return (years) => own(years) * (1 + Math.exp(-years / 0.7)) * Math.exp(-rate * years);
    },
  },
};

export function inventedStudies(name, seed, { internal = 57, external = 10 } = {}) {
  const { patient, limit = 0 } = POPULATIONS[name];
  const random = new RandomStream(seed, `population/${name}`);
  const followed = (untilYears) => {
    const underlying = patient(random);
    const times = [];
    const values = [];
    for (const years of WEEKS.map((week) => (7 * week) / 365.25).filter((time) => time <= untilYears)) {
      const value = logNormal(random, underlying(years), ASSAY_SD);
      times.push(years);
      values.push(value < limit ? limit / 2 : value);
      if (years > 0.3 && value < RETURN.below && random.uniform() < RETURN.chance) break;
    }
    return { times: Float64Array.from(times), values: Float64Array.from(values) };
  };
  return {
    internal: Array.from({ length: internal }, () => followed(2)),
    external: Array.from({ length: external }, () => followed(5)),
  };
}

const TRUTH_PATIENTS = 40_000;

/** The whole population, with no dropping out. Every path falls once it has risen, so one crossing ends a response. */
export function truthOf(name, level, fromYears) {
  const random = new RandomStream(0, `truth/${name}`);
  const paths = Array.from({ length: TRUTH_PATIENTS }, () => POPULATIONS[name].patient(random));
  const average = (valueOf) => paths.reduce((sum, path) => sum + valueOf(path), 0) / paths.length;
  const responding = (years) => average((path) => Number(path(fromYears) >= level && path(years) >= level));
  let early = fromYears;
  let late = 100;
  while (late - early > 0.01) {
    const middle = (early + late) / 2;
    if (responding(middle) > 0.5) early = middle;
    else late = middle;
  }
  return {
    responding,
    medianYears: late,
    mean: (years) => average((path) => path(years)) * Math.exp(ASSAY_SD ** 2 / 2),
    below: (years) => average((path) => Number(logNormal(random, path(years), ASSAY_SD) < level)),
  };
}
