// npm run study:calibration -- [replications] [seed]
import { calibrate, CHI_SQUARED_LIMIT, MODELS } from '../support/calibration.ts';

const [replications = 2000, seed = 1] = process.argv.slice(2).map(Number);
for (const [name, model] of Object.entries(MODELS)) {
  for (const onGrid of [false, true]) {
    console.log(`\n${name} model, ${onGrid ? 'on the grid' : 'continuous'}: ranks in ${replications} replications`);
    for (const { name: quantity, bins, chiSquared } of calibrate(model, replications, { seed, onGrid })) {
      const isEven = chiSquared < CHI_SQUARED_LIMIT;
      const counts = bins.map((count) => String(count).padStart(5)).join('');
      console.log(
        `${quantity.padEnd(15)}${counts}   chi-squared ${chiSquared.toFixed(1).padStart(5)}${isEven ? '' : '   UNEVEN'}`,
      );
      if (!isEven) process.exitCode = 1;
    }
  }
}
