import { countShapes } from '../profile/column-facts';
import type { Profile, Range } from '../profile/profile';
import { isBlank } from '../profile/shapes';
import { sumBytes, tableBytes, type LoadedTable, type ReaderModel } from './model';
import factors from './peak-factors.json';

/** Peaks depend on the allocator, the collector and the thread count, so even a full scan gives a range. */
const PEAK_MARGIN = 0.25;

/** The key of a model's factors: one reader can load two formats in different ways. */
export function peakKey({ id, format }: ReaderModel): string {
  return format === 'dbf' && id !== 'r-foreign' ? `${id}-dbf` : id;
}

/** Terms that any reader's peak may grow with. */
export function commonPeakTerms(profile: Profile, table: LoadedTable): Record<string, number> {
  const text = table.columns.filter((column) => column.text);
  return {
    // Buffers and thread pools fill up over the first megabytes.
    warmUp: Math.min(profile.contentBytes, 32e6),
    fileBytes: profile.contentBytes,
    cells: table.rows * table.columns.length,
    textCells: table.rows * text.length,
    textBytes: text.reduce((sum, { parts }) => sum + sumBytes(parts), 0),
    otherBytes: tableBytes(table) - text.reduce((sum, { parts }) => sum + sumBytes(parts), 0),
  };
}

export function filledCells({ columns }: Profile): number {
  return columns.reduce((sum, column) => sum + countShapes(column, (shape) => !isBlank(shape)), 0);
}

export function peakAt(model: ReaderModel, profile: Profile, table: LoadedTable): number {
  const weights = (factors.readers as Record<string, Record<string, number> | undefined>)[peakKey(model)];
  if (!weights) throw new Error(`No peak factors for ${model.id}. Run npm run fit-peaks.`);
  return Object.entries(model.peakTerms(profile, table)).reduce(
    (sum, [term, size]) => sum + size * (weights[term] ?? 0),
    weights.fixed,
  );
}

export function withPeakMargin({ value, low, high }: Range): Range {
  return {
    value: Math.round(value),
    low: Math.round(low * (1 - PEAK_MARGIN)),
    high: Math.round(high * (1 + PEAK_MARGIN)),
  };
}
