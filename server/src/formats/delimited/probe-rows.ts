import type { ByteSource } from '../../source/byte-source';
import type { Control } from '../../source/control';
import { tagOf } from './cell';
import type { Plan } from './plan';
import { readRows } from './row-stream';
import type { Landmarks } from './scan';

const HEAD_ROWS = 100;
const SPREAD_ROWS = 1000;

export function headRows(rowCount: number): number[] {
  return Array.from({ length: Math.min(HEAD_ROWS, rowCount) }, (_, index) => index);
}

/** Evenly spaced from the first row, and the last: the rows that vroom 1.6 guesses from. */
export function spreadRows(rowCount: number): number[] {
  const count = Math.min(SPREAD_ROWS, rowCount);
  const step = Math.floor((rowCount - 1) / Math.max(1, count - 1));
  return Array.from({ length: count }, (_, index) => (index === count - 1 ? rowCount - 1 : index * step));
}

/** For each column, the tags that occur in the given data rows, which are in rising order. */
export async function probeRows(
  source: ByteSource,
  plan: Plan,
  wanted: number[],
  landmarks: Landmarks,
  control: Control,
): Promise<number[][]> {
  const tags = Array.from({ length: plan.columns }, (): number[] => []);
  const decimal = plan.dialect.decimal.charCodeAt(0);
  // A compressed stream cannot jump, so it is read straight through.
  const lastLandmark = source.size === undefined ? 0 : landmarks.rows.length - 1;
  let landmark = 0;
  const nearestTo = (row: number): number => {
    while (landmark < lastLandmark && landmarks.rows[landmark + 1] <= row) landmark++;
    return landmarks.rows[landmark];
  };

  let next = 0;
  for (let jump = true; jump && next < wanted.length;) {
    jump = false;
    let index = nearestTo(wanted[next]);
    for await (const batch of readRows(source, plan, { start: landmarks.byteOffsets[landmark] })) {
      control.advance(0);
      for (let row = 0; row < batch.rowCount; row++) {
        if (batch.isBlank(row) || index++ !== wanted[next]) continue;
        next++;
        for (let column = Math.min(plan.columns, batch.fieldCount(row)) - 1; column >= 0; column--) {
          const tag = tagOf(batch, batch.rowFirstField[row] + column, decimal);
          if (!tags[column].includes(tag)) tags[column].push(tag);
        }
      }
      jump = next === wanted.length || nearestTo(wanted[next]) > index;
      if (jump) break;
    }
  }
  return tags;
}
