import { join } from 'node:path';
import { app, dialog, session, type BrowserWindow } from 'electron';
import * as z from 'zod';
import type { FileChoice } from '../core/app/desktop.ts';
import { lastFolder, rememberFolderOf } from '../core/app/last-folder.ts';
import { settingsFolder } from '../core/hosts/settings-folder.ts';

const choiceSchema: z.ZodType<FileChoice> = z.strictObject({
  mode: z.enum(['open', 'save']),
  title: z.string(),
  extension: z.string().regex(/^\w+$/),
  suggested: z.string().optional(),
});

/** Only Linux has to be told to ask before a file is replaced. */
const SAVING = ['createDirectory', 'showOverwriteConfirmation'] as const;

/** Left to itself, Electron starts every dialog in Downloads. */
function startingPath(name = ''): string {
  return join(lastFolder(settingsFolder()) ?? app.getPath('documents'), name);
}

export async function chooseFile(window: BrowserWindow, input: unknown): Promise<string | undefined> {
  const { mode, title, extension, suggested } = choiceSchema.parse(input);
  const options = {
    title,
    defaultPath: startingPath(suggested),
    filters: [{ name: `.${extension} files`, extensions: [extension] }],
  };
  const path =
    mode === 'open'
      ? (await dialog.showOpenDialog(window, { ...options, properties: ['openFile'] })).filePaths[0]
      : (await dialog.showSaveDialog(window, { ...options, properties: [...SAVING] })).filePath;
  // A dialog that is cancelled gives no name.
  if (!path) return undefined;
  rememberFolderOf(settingsFolder(), path);
  return path;
}

/** The page saves charts and templates as downloads, for which Electron shows a dialog of its own. */
export function saveDownloadsAlike(): void {
  session.defaultSession.on('will-download', (_, item) => {
    item.setSaveDialogOptions({ defaultPath: startingPath(item.getFilename()), properties: [...SAVING] });
    item.once('done', (__, state) => state === 'completed' && rememberFolderOf(settingsFolder(), item.getSavePath()));
  });
}

export function confirmsQuitting(window: BrowserWindow): boolean {
  const buttons = ['Keep working', 'Stop it and quit'];
  const detail =
    'All that was saved stays saved. Finished chains and replications are kept, and the work can be resumed from History.';
  return (
    dialog.showMessageBoxSync(window, {
      type: 'question',
      message: 'Work is still in progress.',
      detail,
      buttons,
      cancelId: 0,
    }) === 1
  );
}
