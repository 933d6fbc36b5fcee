import { codeOf, InputError } from '../errors.ts';

const READ_ONLY = 'the file or its folder is read-only, or open in another program. Use a folder that you may write to';

const EXPLANATIONS: [code: RegExp, explanation: string][] = [
  [/^SQLITE_NOTADB/, 'this is not a BASE Workbench project. Check the name, or choose a new one'],
  [/^SQLITE_CORRUPT/, 'the project file is damaged. Restore it from a copy'],
  [/^(SQLITE_FULL|ENOSPC|EDQUOT|EFBIG)/, 'the disk is full. Free some space and try again'],
  [/^(SQLITE_READONLY|SQLITE_PERM|EACCES|EPERM|EROFS)/, READ_ONLY],
  [/^SQLITE_CANTOPEN/, 'it cannot be opened for writing. Check that it is a file, in a folder that is not read-only'],
  [/^SQLITE_(BUSY|LOCKED)/, 'another program is keeping the project busy. Close it and try again'],
  [/^SQLITE_IOERR/, 'the disk is full or could not be written. Free some space, check the drive, and try again'],
];

/** Words a storage fault that a user can put right. Any other error comes back as it is. */
export function explainFault(path: string, error: unknown): unknown {
  const explanation = EXPLANATIONS.find(([code]) => code.test(codeOf(error)))?.[1];
  return explanation
    ? new InputError(`${path}: ${explanation}. Nothing was changed.`, { file: path }, { cause: error })
    : error;
}

/** SQLite has rolled the step back by the time its error is worded. */
export function explainingFaults<Value>(path: string, step: () => Value): Value {
  try {
    return step();
  } catch (error) {
    throw explainFault(path, error);
  }
}
