import { quoted, quotedList } from '../../wording.ts';
import { wording } from '../voice.ts';

const ROLE_WORDS: Record<string, string> = {
  study: 'the study (internal or external)',
  subject: "the patient's identifier",
  time: 'the time since treatment',
  value: 'the outcome',
  visitDate: 'the visit date',
  treatmentDate: 'the treatment date',
};

/** Which column plays which part. */
export const DATA_COLUMN_MESSAGES = {
  'which-column': wording<{ role: string; columns: string[] }>(
    ({ role, columns }, say) =>
      `which of the columns ${quotedList(columns)} holds ${ROLE_WORDS[role]}? Rename the others, or set ${say.setting(`data.columns.${role}`)}.`,
  ),

  'no-column-for': wording<{ role: string; columns: string[] }>(
    ({ role, columns }, say) =>
      `no column is known to hold ${ROLE_WORDS[role]}. Name it "${role}", or set ${say.setting(`data.columns.${role}`)} to one of ${quotedList(columns, 50)}.` +
      (role === 'study' ? ' Or give each study as a file of its own.' : ''),
  ),

  'column-used-twice': wording((_, say) => `this column is given two parts. Check ${say.setting('data.columns')}.`),

  'which-time-unit': wording<{ units: readonly string[] }>(
    ({ units }, say) =>
      `what is the unit of time? Set ${say.setting('data.timeUnit')} to one of ${units.map((unit) => say.choice('data.timeUnit', unit)).join(', ')}.`,
  ),

  'mixed-visit-columns': wording<{ columns: string[] }>(
    ({ columns }, say) =>
      `the visit columns seem to hold different measures (${quotedList(columns)}). List the ones to use in ${say.setting('data.visits')}.`,
  ),

  'unread-columns': wording<{ columns: string[] }>(
    ({ columns }, say) =>
      `Not read as visits: ${quotedList(columns)}. If one of them is a visit, list all the visits in ${say.setting('data.visits')}.`,
  ),

  'which-parameter': wording<{ column: string; choices: string[] }>(
    ({ column, choices }, say) =>
      `which parameter (${column}) is the outcome? ${say.either('Give --parameter, or set "data.parameter", as', `Set ${say.setting('data.parameter')} to`)} one of ${quotedList(choices, 60)}.`,
  ),

  'no-such-parameter': wording<{ column: string; wanted: string; choices: string[] }>(
    ({ column, wanted, choices }, say) =>
      `no row has the ${column} ${quoted(wanted)}. ` +
      (choices.length > 0
        ? `${say.either('Give --parameter, or set "data.parameter", as', `Set ${say.setting('data.parameter')} to`)} one of ${quotedList(choices, 60)}.`
        : 'The file has no parameters: leave the setting out.'),
  ),
};
