import { measure, report } from '../measure.ts';

export default async function () {
  const cell = ['simulate', '--dgp', '1', '--rho-weeks', '30', '--k1', '5', '--reps', '100', '--json'];
  report('simulate: DGP 1, 100 replications', await measure(cell), { seconds: 180 });
  report('  as a pilot estimates it', JSON.parse((await measure([...cell, '--estimate'])).stdout));
}
