import { readdirSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { readAt, type ByteSource } from '../../source/byte-source';
import { fileSource, withFile } from '../../source/file-source';

/** Finds the files beside a table, whatever the letter case of their names. */
export function companionFinder(path: string): (extension: string, anyStem?: boolean) => string | undefined {
  const stem = basename(path, extname(path));
  let names: string[] = [];
  try {
    names = readdirSync(dirname(path), { withFileTypes: true })
      .filter((entry) => !entry.isDirectory())
      .map(({ name }) => name)
      .sort();
  } catch {
    // A folder that cannot be listed shows no companions.
  }
  return (extension, anyStem = false) => {
    const ofKind = names.filter((name) => extname(name).toLowerCase() === extension);
    const stemOf = (name: string): string => name.slice(0, -extension.length);
    const found =
      ofKind.find((name) => stemOf(name) === stem) ??
      ofKind.find((name) => stemOf(name).toLowerCase() === stem.toLowerCase()) ??
      (anyStem ? ofKind.at(0) : undefined);
    return found && join(dirname(path), found);
  };
}

export function withCompanion<T>(path: string, use: (source: ByteSource, size: number) => Promise<T>): Promise<T> {
  return withFile(path, (file) => use(fileSource(file), file.size));
}

export function readCpg(path: string): Promise<string> {
  return withCompanion(path, async (source) => (await readAt(source, 0, 100)).toString().trim());
}
