import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  fsyncSync,
  openSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  type Stats,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Control } from '../source/control';
import { stampOf } from '../source/file-source';
import { InputError } from '../source/input-error';

const TEMPORARY = /^\.loadlens-(\d+)-.*\.tmp$/;

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}

/** A process that was killed could not clear up after itself. */
function removeLeftovers(folder: string): void {
  for (const name of readdirSync(folder)) {
    const pid = TEMPORARY.exec(name)?.[1];
    if (pid && !isRunning(Number(pid))) rmSync(join(folder, name), { force: true });
  }
}

async function writeLike(
  original: Stats,
  path: string,
  content: AsyncIterable<Buffer>,
  control: Control,
): Promise<void> {
  const file = openSync(path, 'wx', 0o600);
  try {
    for await (const piece of content) {
      writeFileSync(file, piece);
      control.advance(piece.length);
    }
    if (process.platform !== 'win32') fchownSync(file, original.uid, original.gid);
    fchmodSync(file, original.mode);
    fsyncSync(file);
  } finally {
    closeSync(file);
  }
}

/**
 * Replaces a file's content in one rename, so that a failure at any point leaves it whole.
 * `path` has no symbolic links in it. `prepare` sees the finished temporary file, just before the rename.
 */
export async function swapIn(
  path: string,
  stamp: string,
  content: AsyncIterable<Buffer>,
  control: Control,
  prepare: (temporary: string) => void,
): Promise<void> {
  const original = statSync(path);
  if (original.nlink > 1) {
    throw new InputError(
      `The file has ${original.nlink} hard links, and a safe swap would part them. Repair a copy instead.`,
    );
  }
  accessSync(path, constants.W_OK);
  removeLeftovers(dirname(path));
  const temporary = join(dirname(path), `.loadlens-${process.pid}-${basename(path).slice(0, 60)}.tmp`);
  const requireUnchanged = (): void => {
    if (stampOf(statSync(path)) !== stamp)
      throw new InputError('The file has changed since it was scanned. Look at the findings again, then retry.');
  };
  try {
    requireUnchanged();
    await writeLike(original, temporary, content, control);
    prepare(temporary);
    control.advance(0);
    requireUnchanged();
    renameSync(temporary, path);
  } finally {
    rmSync(temporary, { force: true });
  }
}
