import { ElMessageBox } from 'element-plus';
import { defineStore } from 'pinia';
import { shallowRef } from 'vue';
import type { FileChoice } from '../../core/app/desktop.ts';
import { InputError } from '../../core/errors.ts';
import { desktop } from '../shell/channel.ts';
import { useApp } from './app.ts';

/** Asks where a file is, or should go: in a native dialog under Electron, and in the app's own in a browser. */
export const useFiles = defineStore('files', () => {
  const app = useApp();
  const asking = shallowRef<FileChoice & { folder?: string; answer(path?: string): void }>();

  async function choose(choice: FileChoice): Promise<string | undefined> {
    const folder = app.project?.path.replace(/[^/\\]*$/, '');
    const suggested = choice.suggested?.replace(/[/\\:*?"<>|]/g, '-');
    const path = await (desktop?.chooseFile({ ...choice, suggested: suggested && (folder ?? '') + suggested }) ??
      new Promise<string | undefined>((answer) => (asking.value = { ...choice, suggested, folder, answer })));
    asking.value = undefined;
    const ending = `.${choice.extension}`;
    return path && (choice.mode === 'open' || path.toLowerCase().endsWith(ending) ? path : path + ending);
  }

  /** Asks for a name and writes there. The core refuses to replace a file until the user has said so. */
  async function save<Written>(
    choice: Omit<FileChoice, 'mode'>,
    write: (path: string, overwrite: boolean) => Promise<Written>,
  ): Promise<Written | undefined> {
    const path = await choose({ ...choice, mode: 'save' });
    if (!path) return undefined;
    try {
      return await write(path, false);
    } catch (error) {
      if (!(error instanceof InputError) || error.place.setting !== 'overwrite') throw error;
      const options = { confirmButtonText: 'Replace', cancelButtonText: 'Keep it' };
      const answer = await ElMessageBox.confirm(
        `${error.place.file} already exists.`,
        'Replace the file?',
        options,
      ).catch(() => 'keep');
      return answer === 'confirm' ? write(path, true) : undefined;
    }
  }

  return { asking, choose, save };
});
