import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll } from 'vitest';

export const root = realpathSync(mkdtempSync(join(tmpdir(), 'loadlens-test-')));
afterAll(() => rmSync(root, { recursive: true, force: true }));

let folders = 0;

export function newFolder() {
  const folder = join(root, String(folders++));
  mkdirSync(folder);
  return folder;
}

export function save(content, name = 'table.csv', folder = newFolder()) {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  return path;
}

/** One byte for each character, so that a test can spell out bytes that are not UTF-8. */
export function bytes(text) {
  return Buffer.from(text, 'latin1');
}

export function lines(count, line) {
  return Array.from({ length: count }, (_, row) => `${line(row)}\n`).join('');
}
