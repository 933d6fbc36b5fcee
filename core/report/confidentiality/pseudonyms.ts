import type { RunResult } from '../../analysis/result.ts';
import type { Patient } from '../../data/patients.ts';
import type { Step } from '../../data/settings.ts';
import { asMessage, worded } from '../../messages/message.ts';
import { STUDY_NAMES, type Studies } from '../../model/study.ts';
import { quoted } from '../../wording.ts';
import { STUDY_LABELS } from '../labels/analysis.ts';
import { APPENDIX_VOICE } from '../labels/voices.ts';
import type { RunRecord } from '../sections/record.ts';
import type { AnalysisView, RunView } from '../views.ts';

const WORD = String.raw`[\p{L}\p{N}]`;

const escaped = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');

/** Replaces patients' identifiers: exactly where a field holds one, and by search in free text. */
export class Pseudonyms {
  private readonly names = new Map<string, string>();
  private readonly pattern: RegExp;

  /** `others` are those of patients who were left out, or are in earlier files. */
  constructor(data: Studies<Patient>, others: Iterable<string>) {
    for (const study of STUDY_NAMES)
      data[study].forEach(({ subject }, k) => this.add(subject, `${STUDY_LABELS[study]} ${k + 1}`));
    let count = 0;
    for (const subject of others) if (!this.names.has(subject.toLowerCase())) this.add(subject, `Other ${++count}`);
    // A short number or word may mean something else, so it counts only where it is quoted or called a patient.
    const forms = [...this.names.keys()].sort((a, b) => b.length - a.length);
    const either = (isShort: boolean): string =>
      forms.flatMap((form) => (/^(\d{1,2}|\p{L}{1,2})$/u.test(form) === isShort ? [escaped(form)] : [])).join('|') ||
      '(?!)';
    const lead = String.raw`(?<="|#|(?:patient|subject|id)s?":?|(?:patient|subject|id)s? (?:\d+(?:,| and| or) )*)`;
    this.pattern = new RegExp(
      String.raw`(?<!${WORD}|\d\.)(?:${either(false)}|${lead}(?:${either(true)}))(?!${WORD}|\.\d)`,
      'giu',
    );
  }

  readonly inText = (text: string): string =>
    text.replace(this.pattern, (found) => this.names.get(found.toLowerCase()) ?? 'A patient');

  view(view: AnalysisView): AnalysisView {
    const { data, result, plan } = view;
    const renamed = (study: keyof Studies): Patient[] =>
      data[study].map((patient, k) => ({ ...patient, subject: `${STUDY_LABELS[study]} ${k + 1}` }));
    const reasons = Object.entries(plan.reasons ?? {}).map(([key, reason]) => [key, this.inText(reason)] as const);
    return {
      ...view,
      data: { ...data, internal: renamed('internal'), external: renamed('external') },
      plan: { ...plan, reasons: Object.fromEntries(reasons), prepare: plan.prepare?.map((step) => this.step(step)) },
      result: this.result(result),
      children: view.children.map((child) => ({ ...child, result: this.child(child) })),
    };
  }

  record(record: RunRecord): RunRecord {
    const { run, events } = record;
    const standing = { ...this.everywhere(run.standing), status: run.standing.status };
    const inJson = (text: string | null): string | null => text && JSON.stringify(this.everywhere(JSON.parse(text)));
    return {
      ...record,
      run: { ...run, standing, inputs: run.inputs.map((input) => ({ ...input, name: this.inText(input.name) })) },
      events: events.map((event) => ({
        ...event,
        summary: this.inText(event.summary),
        reason: this.inText(event.reason),
        before: inJson(event.before),
        after: inJson(event.after),
      })),
    };
  }

  private child({ run, result }: RunView): unknown {
    if (run.kind === 'analysis') return this.result(result as RunResult);
    // Of the other checks, only the account of a later data cut can name a patient.
    return run.kind === 'backtest' ? this.everywhere(result) : result;
  }

  private add(subject: string, name: string): void {
    // Messages quote an identifier with escapes, and cut a long one short.
    for (const form of [subject, quoted(subject).slice(1, -1)])
      if (!this.names.has(form.toLowerCase())) this.names.set(form.toLowerCase(), name);
  }

  private step(step: Step): Step {
    return { ...this.everywhere(step), step: step.step } as Step;
  }

  private everywhere<Value>(value: Value): Value {
    const exactly = (item: unknown): unknown => this.names.get(String(item).toLowerCase()) ?? item;
    return JSON.parse(JSON.stringify(value), (key, item: unknown) => {
      if (['subject', 'keep', 'drop'].includes(key)) return Array.isArray(item) ? item.map(exactly) : exactly(item);
      return typeof item === 'string' && !/^\d+$/.test(key) ? this.inText(item) : item;
    }) as Value;
  }

  private result(result: RunResult): RunResult {
    const { selection, data, warnings, messages } = result;
    const rename = (subject: string): string =>
      `${STUDY_LABELS.external} ${selection.externalSubjects.indexOf(subject) + 1}`;
    return {
      ...result,
      selection: {
        ...selection,
        externalSubjects: selection.externalSubjects.map(rename),
        representative: selection.representative.map(rename),
        topSubsets: selection.topSubsets.map((subset) => ({ ...subset, subjects: subset.subjects.map(rename) })),
      },
      data: { ...data, excluded: this.everywhere(data.excluded), files: this.everywhere(data.files) },
      warnings: warnings.map(this.inText),
      // Worded first, since an identifier is recognised by the words around it.
      messages: messages.map((warning) => asMessage(this.inText(worded(warning, APPENDIX_VOICE)))),
    };
  }
}
