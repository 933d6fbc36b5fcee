import { readAnalysis } from '../../../actions/read/views.ts';
import { runCheck } from '../../../actions/run/check.ts';
import { CHECK_NAMES, CHECK_REQUESTS, type CheckName } from '../../../analysis/checks/requests.ts';
import { readSourceFile } from '../../../data/read-file.ts';
import { checkSections } from '../../../report/checks/sections.ts';
import { openProject, using } from '../../../store/open.ts';
import { latestMainRun } from '../../../store/runs.ts';
import { listed, quoted } from '../../../wording.ts';
import {
  commaList,
  decimal,
  decimalList,
  fromFlags,
  parseOptions,
  required,
  SWITCH,
  TEXT,
  usageError,
  wholeNumber,
} from '../options.ts';
import { SCENARIO_FLAGS, scenarioOf } from '../scenario-flags.ts';
import { print, printJson, printWarnings, textBlocks } from '../terminal.ts';
import { withWork } from '../with-work.ts';

type Flags = Partial<Record<string, string>>;

function figuresOf(text: string | undefined): unknown {
  return commaList(text)?.map((item) => {
    const [, value, year] = /^(.+)@(.+)$/.exec(item) ?? [];
    if (value === undefined)
      throw usageError(`--figures takes a value and its year, such as 36@3, not ${quoted(item)}.`);
    return { value: decimal(value, 'figures'), year: decimal(year, 'figures') };
  });
}

/** Each check's own flags, and the request that they make. */
const CHECKS: Record<CheckName, [flags: string[], request: (flags: Flags) => unknown]> = {
  backtest: [
    ['hide-after', 'later', 'figures'],
    (flags) => ({ hideAfterYears: decimal(flags['hide-after'], 'hide-after'), figures: figuresOf(flags.figures) }),
  ],
  'other-model': [[], () => ({})],
  sensitivity: [[], () => ({})],
  borrowing: [['year'], ({ year }) => ({ year: decimal(year, 'year') })],
  'tipping-point': [
    ['analysis', 'statistic', 'year', 'level'],
    ({ analysis, statistic, year, level }) => ({
      analysis,
      statistic,
      year: decimal(year, 'year'),
      level: decimal(level, 'level'),
    }),
  ],
  comparators: [
    ['weights', 'from'],
    ({ weights, from }) => ({ weights: decimalList(weights, 'weights'), fromYear: decimal(from, 'from') }),
  ],
  projection: [
    [...Object.keys(SCENARIO_FLAGS), 'thresholds'],
    (flags) => ({ ...scenarioOf(flags), thresholds: decimalList(flags.thresholds, 'thresholds') }),
  ],
  'cross-check': [[], () => ({})],
};

export function main([first, ...args]: string[]): Promise<number> {
  const name = CHECK_NAMES.find((candidate) => candidate === first);
  if (!name) throw usageError(`Name a check first: ${CHECK_NAMES.join(', ')}.`);
  const [own, requestOf] = CHECKS[name];
  const { values } = parseOptions(args, {
    ...Object.fromEntries(own.map((flag) => [flag, TEXT])),
    project: TEXT,
    run: TEXT,
    workers: TEXT,
    json: SWITCH,
  });
  const { json, ...texts } = values;
  const flags: Flags = texts;
  const request = fromFlags(CHECK_REQUESTS[name], requestOf(flags));
  const laterCut = flags.later === undefined ? undefined : readSourceFile('internal', flags.later);

  return using(openProject(required(flags.project, 'project')), async (project) => {
    const runId = wholeNumber(flags.run, 'run', 1) ?? latestMainRun(project, 'analysis');
    const { runIds, refused } = await withWork(flags.workers, (work) =>
      runCheck(project, { runId, name, request, laterCut }, work),
    );
    const view = readAnalysis(project, runId);
    const children = view.children.filter(({ run }) => runIds.includes(run.id));
    if (json) {
      const runs = children.map(({ run, result }) => ({
        runId: run.id,
        label: run.label,
        request: run.request,
        result,
      }));
      printJson({ parentId: runId, runs, refused });
    } else {
      const blocks = checkSections({ ...view, children }).flatMap((section) => section.blocks);
      print(
        ...textBlocks(blocks),
        `Saved as ${runIds.length > 1 ? 'runs' : 'run'} ${listed(runIds)}, linked to run ${runId}.`,
      );
    }
    printWarnings(refused);
    return 0;
  });
}
