import { afterAll, beforeAll, expect, test } from 'vitest';
import { commentOn } from '../../core/actions/dossier/comment.ts';
import { exportAppendix, WRITERS } from '../../core/actions/export/appendix.ts';
import { lockDraft } from '../../core/actions/run/lock.ts';
import { spansOf } from '../../core/report/confidentiality/spans.ts';
import { appendixOptionsSchema } from '../../core/report/export-options.ts';
import { importSource } from '../../core/store/drafts.ts';
import { inlineWork } from '../support/analyse.ts';
import { scratchFolder } from '../support/cli.ts';
import { appendixOf, dossierOf, editPlan, subjectOf, textOf } from '../support/dossier.ts';
import { projectWithData, SMALL_PLAN } from '../support/project.ts';
import { officeParts, readPdf } from '../support/read-back.ts';
import { csvOf, sourceOf, trialRows } from '../support/trial.ts';

// Each planted value occurs nowhere else. Those that the analyst typed all start with Zq.
const ROWS = trialRows({ internal: 13, external: 3, visits: 9 }).map(([study, subject, time, value], k) => [
  study,
  subject === 'I13' ? '100' : `Pt${subject}x`,
  time,
  k === 3 ? 987.61 : value,
  `Alias${subject}`,
]);
const fileOf = (rows, name) => sourceOf(csvOf(rows, 'study,subject,time,value,screening'), name);
const PLAN = {
  ...SMALL_PLAN,
  title: 'Zqtitle',
  question: 'Zqquestion one?\nZqquestion two?',
  studyNames: { internal: 'Zqtrial', external: 'Zqolder' },
  outcome: { name: 'Zqoutcome', unit: 'Zqunit' },
  plateauYears: 7.31,
  seed: 424_243,
  prior: { levelVariance: 10_007, inclusion: 0.437 },
  reasons: { plateauYears: 'Zqreason for PtE2x, who had 100 IU/dL' },
  prepare: [
    { step: 'filter', column: 'screening', drop: ['AliasI2'], reason: 'Zqfilter' },
    { step: 'substitute', text: '987.61', value: 98.761, reason: 'Zqstep' },
  ],
  scenarios: [{ name: 'Zqscenario', question: 'Zqasked', plan: { plateauYears: 8.53 } }],
  checks: [
    { check: 'borrowing', name: 'Zqcheck' },
    { check: 'projection', settings: { thresholds: [23.47] } },
  ],
};
const PLANTED = {
  text: [/Zq/],
  data: [/Pt[IE]\d/, /Alias/, /987\.6|98\.76/, /\b(12|3|15) (external |internal )?patients/, /\b8 subsets/],
  model: [/7\.31|8\.53/, /424243|10007|0\.437|\b44%/, /23\.47/],
  selection: [/PtE\d/],
};

const scratch = scratchFolder();
let project;
let subject;
beforeAll(async () => {
  project = projectWithData(scratch.path('p.base'), [], { ...PLAN, seed: 1 });
  importSource(
    project,
    fileOf(
      ROWS.filter(([study, , time]) => study === 'external' || time < 2),
      'Zqfirst.csv',
    ),
  );
  lockDraft(project);
  editPlan(project, { seed: PLAN.seed });
  await dossierOf(project, 'Zqdeparture: FIX of 987.6 at week 40');
  importSource(project, fileOf(ROWS, 'Zqsecond.csv'));
  await dossierOf(project);
  subject = subjectOf(project, commentOn(project, 'summary', 'Zqcomment'));
});
afterAll(() => {
  project.close();
  scratch.remove();
});

const redacted = (section, more) => appendixOf(project, subject, { confidential: [section], redact: true, ...more });

/** Ids, which the command line takes, are never printed. The fingerprint and the date could hold any digits. */
const printable = ({ footer, date, ...appendix }) =>
  JSON.stringify(appendix, (key, value) => (key === 'id' ? undefined : value));
const words = (appendix) =>
  JSON.stringify(
    JSON.parse(printable(appendix), (_, value) => (typeof value === 'number' ? Number(value.toPrecision(7)) : value)),
  );

test('every planted value is in the full copy', () => {
  const all = printable(appendixOf(project, subject));
  for (const pattern of Object.values(PLANTED).flat()) expect(all).toMatch(pattern);
});

test.each(['data', 'model', 'selection', 'trend'])(
  'no planted value of the topic, and no typed text, outlives redaction: %s',
  async (section) => {
    const appendix = redacted(section);
    const planted = [...PLANTED.text, ...(PLANTED[section] ?? [])];
    // What the writers are given covers the charts, whose words Word holds only as pictures.
    const texts = [words(appendix).replace(/\d\.\d{4,}/g, ''), (await readPdf(await WRITERS.pdf(appendix))).text];
    for (const format of ['docx', 'xlsx'])
      texts.push(
        Object.values(officeParts(await WRITERS[format](appendix)))
          .join()
          .replace(/<v>[^<]*<\/v>| (ht|width)="[\d.]+"/g, ''),
      );
    for (const text of texts)
      for (const { source } of planted)
        expect(text.match(new RegExp(`.{0,80}(${source}).{0,40}`))?.[0]).toBeUndefined();
  },
);

test('a redacted copy loses its figures, and keeps its sentences and caveats', () => {
  const { mean } = appendixOf(project, subject)
    .sections.flatMap(({ blocks }) => blocks)
    .flatMap((block) => (block.table?.id === 'Trend' ? [{ mean: block.table.rows.at(-1)[2].estimate }] : []))[0];
  const appendix = redacted('trend', { textCleared: true });
  expect(textOf(appendix, 'summary')).toContain(
    'At year 7.31, the mean Zqoutcome, in Zqunit, is estimated at [Redacted] (95% interval [Redacted] to [Redacted]).',
  );
  expect(textOf(appendix, 'limitations')).toMatch(/the trend rests on the assumed shape of the curve and not on data/);
  expect(printable(appendixOf(project, subject))).toContain(mean.toFixed(2));
  expect(printable(appendix)).not.toContain(mean.toFixed(2));
});

test('a marked copy marks just what the redacted one leaves out', () => {
  const marked = textOf(appendixOf(project, subject, { confidential: ['data'] }));
  const blackedOut = spansOf(marked).map(({ text, isConfidential }) => (isConfidential ? '[Redacted]' : text));
  expect(blackedOut.join('')).toBe(textOf(redacted('data')));
});

test('pseudonyms reach a second identifier, and leave a quantity alone', () => {
  const all = printable(appendixOf(project, subject, { pseudonyms: true }));
  expect(all).not.toMatch(/Alias|Pt[IE]\d/);
  expect(all).toContain('Zqreason for External 2, who had 100 IU/dL');
});

test('a table as CSV is redacted or refused, since it cannot be marked', async () => {
  const options = appendixOptionsSchema.parse({ confidential: ['data'] });
  const to = { ...subject, path: scratch.path('table.csv') };
  await expect(exportAppendix(project, to, { table: 'Studies' }, options, inlineWork())).rejects.toThrow(
    /cannot show what is confidential/,
  );
});

test('a reviewer is told each limitation and what was done about it, and is given no orders', () => {
  const appendix = appendixOf(project, subject);
  expect(textOf(appendix, 'limitations')).toContain('and not on data. Other plateau times were tried');
  expect(textOf(appendix, 'limitations')).toMatch(
    /Far outside the usual range of [\d.]+ to [\d.]+: \d+ values?\. Nothing further/,
  );
  expect(textOf(appendix)).not.toMatch(/\. (Present|Quote|Run again|Check|Raise|Set|Try|Report|Look) /);
});
