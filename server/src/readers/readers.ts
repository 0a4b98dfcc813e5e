import type { Profile } from '../profile/profile';
import type { ReaderId, ReaderModel } from './model';
import { pandas2Dbf, pandasDbf } from './python/dbfread';
import { pandas, pandas2 } from './python/pandas';
import { polars } from './python/polars';
import { pyarrow } from './python/pyarrow';
import { rBase } from './r/base';
import { rForeign } from './r/foreign';
import { rFread } from './r/fread';
import { rReadr } from './r/readr';

export const READERS: ReaderModel[] = [
  rBase,
  rFread,
  rReadr,
  pandas,
  pandas2,
  polars,
  pyarrow,
  rForeign,
  pandasDbf,
  pandas2Dbf,
];

export const READER_IDS: ReaderId[] = [...new Set(READERS.map(({ id }) => id))];

export function labelOf(id: ReaderId): string {
  return READERS.find((model) => model.id === id)?.label ?? id;
}

export function readersOfFormat({ layout }: Profile): ReaderModel[] {
  return READERS.filter(({ format }) => format === layout.format);
}

export function usableReaders(profile: Profile): ReaderModel[] {
  return readersOfFormat(profile).filter((model) => !model.obstacle?.(profile));
}

/** The wanted reader if it can load the file, or else the first that can in the same language, or in any. */
export function chooseReader(profile: Profile, wanted: ReaderId): ReaderModel | undefined {
  const usable = usableReaders(profile);
  const language = READERS.find(({ id }) => id === wanted)?.language;
  return usable.find(({ id }) => id === wanted) ?? usable.find((model) => model.language === language) ?? usable.at(0);
}
