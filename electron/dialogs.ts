import { dialog, type BrowserWindow } from 'electron';
import * as z from 'zod';
import type { FileChoice } from '../core/app/desktop.ts';

const choiceSchema: z.ZodType<FileChoice> = z.strictObject({
  mode: z.enum(['open', 'save']),
  title: z.string(),
  extension: z.string().regex(/^\w+$/),
  suggested: z.string().optional(),
});

export async function chooseFile(window: BrowserWindow, input: unknown): Promise<string | undefined> {
  const { mode, title, extension, suggested } = choiceSchema.parse(input);
  const options = {
    title,
    defaultPath: suggested,
    filters: [{ name: `.${extension} files`, extensions: [extension] }],
  };
  if (mode === 'open')
    return (await dialog.showOpenDialog(window, { ...options, properties: ['openFile'] })).filePaths[0];
  const { canceled, filePath } = await dialog.showSaveDialog(window, { ...options, properties: ['createDirectory'] });
  return canceled ? undefined : filePath;
}

export function confirmsQuitting(window: BrowserWindow): boolean {
  const buttons = ['Keep working', 'Stop it and quit'];
  const detail =
    'All that was saved stays saved. Finished chains and replications are kept, and the work can be resumed from Runs.';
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
