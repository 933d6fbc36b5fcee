import type { Patient } from '../data/patients.ts';
import { patientsOfStudy, type MoreEvidence } from '../model/study.ts';
import { STUDY_LABELS } from './labels/analysis.ts';

export interface StudyGroup {
  name: string;
  patients: Patient[];
}

/** The external patients by their studies. The one study of plain data has no name but "External". */
export function externalGroups({
  external,
  externalNames = [STUDY_LABELS.external],
}: MoreEvidence & { external: Patient[] }): StudyGroup[] {
  return externalNames.map((name, index) => ({ name, patients: patientsOfStudy(external, index) }));
}

/** A patient's identifier as their file has it, without the study's name that may lead it. */
export function identifierOf({ subject }: Patient, { name }: Pick<StudyGroup, 'name'>): string {
  return subject.startsWith(`${name}/`) ? subject.slice(name.length + 1) : subject;
}
