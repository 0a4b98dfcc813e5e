import { mapRange, type Profile, type Range } from '../profile/profile';
import { tableBytes, type LoadedTable, type LoadOptions, type ReaderModel } from './model';
import { narrow, type Bound } from './narrow';
import { peakAt, withPeakMargin } from './peak';

/** Past this many columns, a range's bounds are worked out on a spread of them and scaled up. */
const BOUNDED_COLUMNS = 2000;

/** The totals of one call. Small, whatever the number of columns. */
export interface Sizes {
  model: ReaderModel;
  bytes: Range;
  sharedBytes?: Range;
  peakBytes: Range;
  largestAllocationBytes?: Range;
  warnings: string[];
}

/** What one call would build. */
export interface Projection extends Sizes {
  names: string[];
  table: LoadedTable;
}

type Figures = Record<'bytes' | 'sharedBytes' | 'peakBytes', number>;

function isCertain(profile: Profile, options: LoadOptions): boolean {
  const counted = profile.columns.every(({ distinct }) => distinct.resolved.count.low === distinct.resolved.count.high);
  return !profile.sampled && counted && options.rowLimit === undefined;
}

export function project(model: ReaderModel, whole: Profile, options: LoadOptions = {}): Projection {
  const names = model.names(whole);
  const at = (bound: Bound, columns = options.columns): [LoadedTable, Figures] => {
    const profile = narrow(whole, { ...options, columns }, bound);
    const table = model.build({ profile, options, names });
    return [
      table,
      { bytes: tableBytes(table), sharedBytes: table.sharedBytes ?? 0, peakBytes: peakAt(model, profile, table) },
    ];
  };
  const [table, likeliest] = at('value');

  const loaded = options.columns ?? [...whole.columns.keys()];
  const step = Math.ceil(loaded.length / BOUNDED_COLUMNS);
  // An odd step, so that columns which alternate in kind are both met.
  const spread = step > 1 ? loaded.filter((_, index) => index % (step | 1) === 0) : options.columns;
  const bounds = isCertain(whole, options) ? [] : [at('low', spread)[1], at('high', spread)[1]];
  const centre = step > 1 && bounds.length > 0 ? at('value', spread)[1] : likeliest;
  const scale = loaded.length / (spread?.length ?? loaded.length) || 1;
  const rangeOf = (figure: keyof Figures): Range => {
    const value = likeliest[figure];
    const all = [value, ...bounds.map((bound) => Math.max(0, value + scale * (bound[figure] - centre[figure])))];
    return mapRange({ value, low: Math.min(...all), high: Math.max(...all) }, Math.round);
  };

  const largest = model.largestAllocation?.bind(model);
  const loadedShare = table.rows / Math.max(1, whole.rows.value);
  return {
    model,
    names,
    table,
    bytes: rangeOf('bytes'),
    sharedBytes: table.sharedBytes === undefined ? undefined : rangeOf('sharedBytes'),
    peakBytes: withPeakMargin(rangeOf('peakBytes')),
    largestAllocationBytes:
      largest && mapRange(whole.rows, (rows) => largest({ ...table, rows: Math.round(rows * loadedShare) })),
    warnings: table.warnings,
  };
}

export function callFor(model: ReaderModel, path: string, profile: Profile, options: LoadOptions = {}): string {
  return model.call(path, { profile, options, names: model.names(profile) });
}
