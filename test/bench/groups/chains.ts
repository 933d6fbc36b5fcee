import { referenceCase, registryCase, withPlan } from '../cases.ts';
import { measure, report } from '../measure.ts';

function reportBound(name, value, most) {
  console.log(
    `${`  ${name}`.padEnd(52)}${value.toFixed(3).padStart(8)}${' '.repeat(15)}${value > most ? 'MISSED' : 'within'} ${most}`,
  );
  if (value > most) process.exitCode = 1;
}

export default async function (scratch) {
  const run = async (name, flags, limits) => {
    const measured = await measure(['run', ...flags, '--project', scratch.path('bench.base'), '--json']);
    report(name, measured, limits);
    return JSON.parse(measured.stdout).selection;
  };
  const reference = referenceCase('well-separated');
  if (reference)
    await run(
      'mcmc: one whole chain on well-separated',
      withPlan(scratch, reference, { engine: 'mcmc', mcmc: { chains: 1 } }),
      { seconds: 30 },
    );

  for (const count of [10, 12, 14]) {
    const flags = registryCase(scratch, 6, count);
    const listed = await run(`subsets: ${count} look-alike patients, listed`, flags);
    const sampled = await run(
      `subsets: ${count} look-alike patients, sampled`,
      withPlan(scratch, flags, { subsets: { method: 'sample' } }),
    );
    reportBound(
      'largest gap in an inclusion probability',
      Math.max(...listed.inclusion.map((p, k) => Math.abs(p - sampled.inclusion[k]))),
      0.02,
    );
  }

  for (const count of [20, 50, 100, 200, 500, 1000]) {
    const limits = count === 200 ? { seconds: 120, megabytes: 2000 } : {};
    const { inclusion, inclusionError } = await run(
      `subsets: ${count} external patients, half relevant`,
      registryCase(scratch, 1, count),
      limits,
    );
    reportBound('highest inclusion of an irrelevant patient', Math.max(...inclusion.slice(count / 2)), 0.5);
    reportBound('largest Monte Carlo error', Math.max(...inclusionError), 0.03);
  }
}
