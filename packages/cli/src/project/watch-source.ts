import { readdirSync, watch, type FSWatcher } from 'node:fs';
import { join } from 'node:path';
import { isOutsideBuild } from './build.js';

/** An editor's save is several events, and a checkout is hundreds. */
const SETTLE_MS = 100;
const SETTINGS = /^(\.env(\.[\w-]+)?|package\.json|tsconfig.*\.json|src)$/;

/** Calls `onChange` after a project's source or settings change. Gives a function that stops it. */
export function watchSource(project: string, onChange: () => void): () => void {
  let watchers: FSWatcher[] = [];
  let timer: NodeJS.Timeout | undefined;

  function changed(): void {
    clearTimeout(timer);
    timer = setTimeout(() => {
      start(); // There may be new folders.
      onChange();
    }, SETTLE_MS);
  }

  function add(folder: string, matters: (name: string) => boolean): void {
    const watcher = watch(folder, (_, name) => {
      if (name === null || matters(name)) changed();
    });
    watchers.push(watcher.on('error', changed));
  }

  // Folder by folder: on Linux, Node 20's recursive watch loses a file that is saved by renaming.
  function addTree(folder: string): void {
    try {
      add(folder, (name) => !isOutsideBuild(name));
      for (const entry of readdirSync(folder, { withFileTypes: true }))
        if (entry.isDirectory()) addTree(join(folder, entry.name));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
    }
  }

  function start(): void {
    const old = watchers;
    watchers = [];
    add(project, (name) => SETTINGS.test(name));
    addTree(join(project, 'src'));
    for (const watcher of old) watcher.close();
  }

  start();
  return () => {
    clearTimeout(timer);
    for (const watcher of watchers) watcher.close();
  };
}
