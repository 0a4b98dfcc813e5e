import { harmTo } from '../findings/claims';
import type { Diagnosis } from '../findings/diagnose';
import { hasRoomForCopy, verdictOf, type Memory } from '../memory/budget';
import { mapRange, type Profile } from '../profile/profile';
import type { LoadOptions } from '../readers/model';
import { callFor, type Projection } from '../readers/project';
import type { ReaderFigures } from './report';

export interface Setting {
  path: string;
  profile: Profile;
  diagnosis: Diagnosis;
  memory: Memory;
}

export function readerFigures(
  projection: Projection,
  { path, profile, diagnosis, memory }: Setting,
  options: LoadOptions = {},
): ReaderFigures {
  const { model, table, bytes, sharedBytes, peakBytes } = projection;
  const harms = [...diagnosis.claims].flatMap(([key, code]) => {
    const harm = harmTo(model.id, key);
    return harm ? [`In ${model.label}, ${harm} (${code}). The figure is for the table as it was meant.`] : [];
  });
  const largest = model.largestAllocation?.bind(model);
  const scale = profile.rows.value === 0 ? 0 : table.rows / profile.rows.value;
  return {
    label: model.label,
    measure: model.measure,
    call: callFor(projection, path, profile, options),
    bytes,
    sharedBytes,
    peakBytes,
    largestAllocationBytes:
      largest && mapRange(profile.rows, (rows) => largest({ ...table, rows: Math.round(rows * scale) })),
    verdict: verdictOf(peakBytes, memory),
    roomForCopy: hasRoomForCopy(bytes, memory),
    warnings: [...harms, ...table.warnings],
  };
}
