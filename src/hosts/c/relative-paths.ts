import { homedir } from 'node:os';
import { basename, dirname, relative, sep } from 'node:path';
import type { CSettings } from '../code/c-settings.js';
import { C_FOLDER, projectOf } from './sources.js';

const isWithin = (path: string, folder: string): boolean => `${path}${sep}`.startsWith(`${folder}${sep}`);

/**
 * Settings under which a module names no folder of the machine that built it. A file is named from the working folder,
 * or, if it lies elsewhere, from the outermost of the project's folders that holds it.
 */
export function withRelativePaths(file: string, settings: CSettings): CSettings {
  const { sources, include, preinclude, flags } = projectOf(file, settings);
  const folders = [...new Set([...[...sources, ...preinclude].map((path) => dirname(path)), ...include])];
  const outermost = folders.filter((folder) => !folders.some((other) => other !== folder && isWithin(folder, other)));
  const nameOf = (folder: string): string => {
    if (folder === C_FOLDER) return 'wanet';
    return isWithin(folder, process.cwd()) ? relative(process.cwd(), folder) : basename(folder);
  };
  const maps = outermost.map((folder) => [folder + sep, nameOf(folder) && nameOf(folder) + sep]);
  // For a toolchain's headers. It goes first, since a later map wins.
  maps.unshift([homedir() + sep, `~${sep}`]);
  return { ...settings, flags: [...flags, ...maps.map(([from, to]) => `-ffile-prefix-map=${from}=${to}`)] };
}
