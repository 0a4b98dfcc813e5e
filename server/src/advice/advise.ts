import { hasRoomForCopy, verdictOf } from '../memory/budget';
import { size } from '../text/format';
import { chunksStep, readTableHintsStep } from './chunks';
import { fewerColumnsStep, leanerReaderStep } from './fewer';
import { onDiskSteps } from './on-disk';
import type { Draft, Situation, Step } from './step';
import { typeSteps } from './types';

const GIB = 2 ** 30;
/** Left for the system, the editor and the interpreter. */
const RESERVE_BYTES = 2 * GIB;
/** Below this, dropping columns or changing reader is not worth the trouble, unless memory is short. */
const LARGE_BYTES = 100e6;

function machineStep({ current }: Situation): Draft {
  const needed = Math.max(current.peakBytes.high, 2 * current.bytes.high);
  const installed = 2 ** Math.ceil(Math.log2((needed + RESERVE_BYTES) / GIB));
  const detail = `Loading it and changing one copy takes up to ${size(needed)} of free memory. With room for the system, that is a machine with ${installed} GiB.`;
  return { id: 'machine', kind: 'machine', title: 'Use more memory', detail };
}

/** The steps that help this file, cheapest first. */
export function advise(situation: Situation): Step[] {
  const { profile, current, memory } = situation;
  const short = verdictOf(current.peakBytes, memory) !== 'fits' || !hasRoomForCopy(current.bytes, memory);
  const drafts: Draft[] = [];
  if (profile.layout.format === 'delimited' && profile.rows.value > 0) {
    drafts.push(...typeSteps(situation));
    if (short || current.bytes.value > LARGE_BYTES)
      drafts.push(...fewerColumnsStep(situation), ...leanerReaderStep(situation));
    if (short) drafts.push(...readTableHintsStep(situation), ...chunksStep(situation), ...onDiskSteps(situation));
  }
  if (short) drafts.push(machineStep(situation));
  return drafts.map((draft) => ({
    ...draft,
    sampled: profile.sampled && (draft.kind === 'types' || draft.id === 'hints' || draft.id === 'chunks'),
  }));
}
