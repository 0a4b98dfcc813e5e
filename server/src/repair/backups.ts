import { createHash } from 'node:crypto';
import {
  constants,
  copyFileSync,
  mkdirSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
  type Stats,
} from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

const KEEP_MS = 7 * 24 * 60 * 60 * 1000;

function backupFolder(): string {
  const cache = process.env.XDG_CACHE_HOME ?? process.env.LOCALAPPDATA ?? join(homedir(), '.cache');
  return join(cache, 'loadlens', 'undo');
}

/** Named after the state that the repair left, so that a file that was changed since has no backup to find. */
export function backupPath(path: string, repaired: Stats): string {
  return join(
    backupFolder(),
    createHash('sha256')
      .update(`${path}\n${repaired.size}\n${Math.round(repaired.mtimeMs)}`)
      .digest('hex'),
  );
}

export function copyTimes(from: Stats, to: string): void {
  utimesSync(to, from.atime, new Date(Math.round(from.mtimeMs)));
}

export function keepBackup(path: string, repaired: Stats): void {
  const folder = backupFolder();
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  for (const old of readdirSync(folder).map((name) => join(folder, name))) {
    if (Date.now() - (statSync(old, { throwIfNoEntry: false })?.ctimeMs ?? 0) > KEEP_MS) rmSync(old, { force: true });
  }
  const backup = backupPath(path, repaired);
  try {
    copyFileSync(path, `${backup}.part`, constants.COPYFILE_FICLONE);
    copyTimes(statSync(path), `${backup}.part`);
    renameSync(`${backup}.part`, backup);
  } finally {
    rmSync(`${backup}.part`, { force: true });
  }
}
