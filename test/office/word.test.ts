import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { WRITERS } from '../../core/actions/export/appendix.ts';
import { scratchFolder } from '../support/cli.ts';
import { COMPARATORS, DOSSIER_PLAN, LATER_CUT } from '../support/dossier-plan.ts';
import { appendixOf, dossierOf, subjectOf } from '../support/dossier.ts';
import { convertInOffice } from '../support/office.ts';
import { projectWithData } from '../support/project.ts';
import { officeParts, readPdf } from '../support/read-back.ts';

const COPIES = {
  full: {},
  letter: { paper: 'letter' },
  redacted: { confidential: ['data', 'trend'], redact: true },
};

const scratch = scratchFolder();
const written = {};
beforeAll(async () => {
  const checks = [COMPARATORS, { check: 'projection' }];
  const project = projectWithData(scratch.path('p.base'), LATER_CUT, { ...DOSSIER_PLAN, checks });
  const subject = subjectOf(project, await dossierOf(project));
  for (const [name, options] of Object.entries(COPIES)) {
    const appendix = appendixOf(project, subject, options);
    written[name] = { appendix, bytes: await WRITERS.docx(appendix) };
  }
  project.close();
  const files = Object.keys(COPIES).map((name) => scratch.write(`${name}.docx`, written[name].bytes));
  convertInOffice(files, 'pdf', scratch);
}, 300_000);
afterAll(scratch.remove);

test.each(Object.keys(COPIES))(
  'the contents give the page on which LibreOffice puts each heading: %s',
  async (name) => {
    const { appendix, bytes } = written[name];
    const xml = officeParts(bytes)['word/document.xml'];
    const stored = [...xml.matchAll(/PAGEREF.*?<w:t[^>]*>(\d+)</g)].map(([, page]) => Number(page));
    const { pages } = await readPdf(readFileSync(scratch.path(`out/${name}.pdf`)));
    // The contents come first, so a heading is where its words last stand.
    const found = appendix.sections.map(
      ({ title }) => 1 + pages.findLastIndex(({ text }) => text.includes(` ${title} `)),
    );
    expect(stored).toEqual(found);
    expect(Math.max(...found)).toBeGreaterThan(3);
  },
);
