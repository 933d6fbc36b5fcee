import { ElMessageBox } from 'element-plus';
import { defineStore } from 'pinia';
import { shallowRef } from 'vue';
import type { FileChoice } from '../../core/app/desktop.ts';
import { desktop } from '../shell/channel.ts';
import { writeAskingOnce, type Write } from '../shell/replacing.ts';
import { useApp } from './app.ts';

function withEnding(path: string, extension: string): string {
  return path.toLowerCase().endsWith(`.${extension}`) ? path : `${path}.${extension}`;
}

function mayReplace(existing: string): Promise<boolean> {
  const options = { confirmButtonText: 'Replace', cancelButtonText: 'Keep it' };
  return ElMessageBox.confirm(`${existing} already exists.`, 'Replace the file?', options).then(
    () => true,
    () => false,
  );
}

/** Asks where a file is, or should go: in a native dialog under Electron, and in the app's own in a browser. */
export const useFiles = defineStore('files', () => {
  const app = useApp();
  const asking = shallowRef<FileChoice & { answer(path?: string): void }>();

  async function ask(given: FileChoice): Promise<string | undefined> {
    const choice = { ...given, suggested: given.suggested?.replace(/[/\\:*?"<>|]/g, '-') };
    if (desktop) return desktop.chooseFile(choice);
    const path = await new Promise<string | undefined>((answer) => (asking.value = { ...choice, answer }));
    asking.value = undefined;
    if (path) await app.request('rememberFolder', { path });
    return path;
  }

  async function choose(choice: FileChoice): Promise<string | undefined> {
    const path = await ask(choice);
    return path && choice.mode === 'save' ? withEnding(path, choice.extension) : path;
  }

  /** Asks for a name and writes there. The core refuses to replace a file until the user has said so. */
  async function save<Written>(choice: Omit<FileChoice, 'mode'>, write: Write<Written>): Promise<Written | undefined> {
    const path = await ask({ ...choice, mode: 'save' });
    if (!path) return undefined;
    return writeAskingOnce(withEnding(path, choice.extension), desktop && path, write, mayReplace);
  }

  return { asking, choose, save };
});
