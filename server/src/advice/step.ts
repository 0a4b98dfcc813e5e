import type { Memory } from '../memory/budget';
import type { Profile, Range } from '../profile/profile';
import type { LoadOptions, ReaderId, ReaderModel } from '../readers/model';
import { callFor, project, type Projection, type Sizes } from '../readers/project';

export interface Step {
  id: string;
  kind: 'types' | 'fewer' | 'chunks' | 'disk' | 'machine';
  title: string;
  detail: string;
  /** What the code's result measures: for chunks, one chunk. */
  bytes?: Range;
  peakBytes?: Range;
  /** What the data then takes on disk. */
  diskBytes?: Range;
  code?: string;
  /** Set where the code uses another reader than the one advised on. */
  reader?: ReaderId;
  /** It rests on a sample, so rows that were not read could contradict it. */
  sampled: boolean;
}

export interface Situation {
  path: string;
  profile: Profile;
  current: Projection;
  memory: Memory;
  /** The totals in another reader, which may be known already. */
  sizesIn: (model: ReaderModel) => Sizes;
}

export type Draft = Omit<Step, 'sampled'>;

/** The least saving that is worth a change of code. */
const WORTHWHILE_SHARE = 0.05;
const WORTHWHILE_BYTES = 2048;

export function isWorthwhile(before: number, after: number): boolean {
  return before - after >= Math.max(WORTHWHILE_BYTES, WORTHWHILE_SHARE * before);
}

/** The figures and the code for the same reader with other arguments. */
export function reloaded(
  { path, profile, current }: Situation,
  options: LoadOptions,
): Required<Pick<Step, 'bytes' | 'peakBytes' | 'code'>> {
  const { bytes, peakBytes } = project(current.model, profile, options);
  return { bytes, peakBytes, code: callFor(current.model, path, profile, options) };
}
