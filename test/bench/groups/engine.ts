import { referenceCase, simulatedCase, withPlan } from '../cases.ts';
import { measure, report } from '../measure.ts';

export default async function (scratch) {
  const run = (flags, repeats) =>
    measure(['run', ...flags, '--project', scratch.path('bench.base'), '--json'], repeats);
  for (const [name, limits] of [['well-separated', { seconds: 2.5, megabytes: 600 }], ['look-alike'], ['renal']]) {
    const flags = referenceCase(name);
    if (!flags) continue;
    const published = await run(flags, 5);
    report(`run: ${name}`, published, limits);
    report(`run: ${name}, robust`, await run(withPlan(scratch, flags, { model: 'robust' }), 5), {
      seconds: 2 * published.seconds,
    });
  }
  const base = await run(simulatedCase(scratch, {}), 3);
  report('run: 57 + 10 patients, 24 visits', base);
  report('run: ten times the internal patients', await run(simulatedCase(scratch, { internal: 570 })), {
    seconds: 10 * base.seconds,
  });
  report('run: ten times the visits', await run(simulatedCase(scratch, { visits: 240 })), {
    seconds: 10 * base.seconds,
  });
  report('run: 16 external patients, 8 relevant', await run(simulatedCase(scratch, { external: 16, relevant: 8 })));
  report('run: 16 external patients, all relevant', await run(simulatedCase(scratch, { external: 16, relevant: 16 })));
}
