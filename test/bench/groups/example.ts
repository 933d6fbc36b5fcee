import { EXAMPLE } from '../../support/cli.ts';
import { measure, report } from '../measure.ts';

export default async function (scratch) {
  report('run: the example', await measure(['run', '--data', EXAMPLE, '--project', scratch.path('bench.base')], 3));
}
