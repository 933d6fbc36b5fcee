import { InputError } from '../../errors.ts';
import { dossierSections } from '../../report/dossier/sections.ts';
import { readDossier, saveDossier } from '../../store/dossiers.ts';
import type { Project } from '../../store/project.ts';
import { quoted, quotedList } from '../../wording.ts';
import { DataCache } from '../read/data-cache.ts';
import { readDossierView } from '../read/views.ts';

const LONGEST_COMMENT = 20_000;

/** Saves the analyst's words on one section as a new, unsigned version, and returns its number. Empty words remove them. */
export function commentOn(project: Project, sectionId: string, words: string, cache?: DataCache): number {
  const text = words.replaceAll('\r\n', '\n').trim();
  if (text.length > LONGEST_COMMENT)
    throw new InputError(
      `A commentary can have at most ${LONGEST_COMMENT.toLocaleString('en')} characters. Shorten it, or share it among the sections.`,
    );
  return project.transact(() => {
    const dossier = readDossier(project);
    const sections = dossierSections(readDossierView(project, dossier.id, cache));
    const section = sections.find(({ id }) => id === sectionId);
    if (!section)
      throw new InputError(
        `The dossier has no section ${quoted(sectionId)}. Choose from ${quotedList(
          sections.map(({ id }) => id),
          40,
        )}.`,
      );
    const { [sectionId]: before, ...others } = dossier.commentary;
    const comment = text === '' ? undefined : { text, baseRunId: dossier.baseRunId };
    if (JSON.stringify(before) === JSON.stringify(comment)) return dossier.id;
    return saveDossier(
      project,
      {
        ...dossier,
        commentary: comment ? { ...others, [sectionId]: comment } : others,
        change: `Commentary on ${quoted(section.title)}`,
      },
      { before: { commentary: before?.text }, after: { commentary: text } },
    );
  });
}
