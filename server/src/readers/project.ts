import type { Profile, Range } from '../profile/profile';
import { tableBytes, type LoadedTable, type LoadOptions, type ReaderModel } from './model';
import { narrow, type Bound } from './narrow';
import { peakAt, withPeakMargin } from './peak';

/** What one call would build. */
export interface Projection {
  model: ReaderModel;
  names: string[];
  table: LoadedTable;
  bytes: Range;
  sharedBytes?: Range;
  peakBytes: Range;
}

interface Figures {
  bytes: number;
  sharedBytes: number;
  peakBytes: number;
}

function isCertain(profile: Profile, options: LoadOptions): boolean {
  const counted = profile.columns.every(({ distinct }) => distinct.resolved.count.low === distinct.resolved.count.high);
  return !profile.sampled && counted && options.rowLimit === undefined;
}

export function project(model: ReaderModel, whole: Profile, options: LoadOptions = {}): Projection {
  const names = model.names(whole);
  const at = (bound: Bound): [LoadedTable, Figures] => {
    const profile = narrow(whole, options, bound);
    const table = model.build({ profile, options, names });
    return [
      table,
      { bytes: tableBytes(table), sharedBytes: table.sharedBytes ?? 0, peakBytes: peakAt(model, profile, table) },
    ];
  };
  const [table, likeliest] = at('value');
  const all = isCertain(whole, options) ? [likeliest] : [likeliest, at('low')[1], at('high')[1]];
  const rangeOf = (figure: keyof Figures): Range => {
    const values = all.map((figures) => Math.round(figures[figure]));
    return { value: values[0], low: Math.min(...values), high: Math.max(...values) };
  };
  return {
    model,
    names,
    table,
    bytes: rangeOf('bytes'),
    sharedBytes: table.sharedBytes === undefined ? undefined : rangeOf('sharedBytes'),
    peakBytes: withPeakMargin(rangeOf('peakBytes')),
  };
}

export function callFor(
  { model, names }: Pick<Projection, 'model' | 'names'>,
  path: string,
  profile: Profile,
  options: LoadOptions = {},
): string {
  return model.call(path, { profile, options, names });
}
