import { shifted, type Place } from '../profile/profile';
import type { RuleCode } from './rules';

/** Findings listed for each rule; the rest are only counted. */
const MAX_LISTED = 50;

/** A fact about the bytes, before it has words. */
export interface Fault extends Place {
  code: RuleCode;
  /** In UTF-16 units */
  length: number;
  /** The index of the column */
  field?: number;
  /** What was found: a count, a byte, a code point or a value, as the rule has it. */
  found?: number | string;
  /** The record, from 1, in a format that has no lines */
  record?: number;
}

/** Plain data, so that it can cross threads. */
export interface FaultLog {
  listed: Fault[];
  totals: Partial<Record<RuleCode, number>>;
}

export function emptyLog(): FaultLog {
  return { listed: [], totals: {} };
}

/** `describe` runs only for faults that are listed. */
export function logFault(log: FaultLog, code: RuleCode, describe: () => Omit<Fault, 'code'>): void {
  const total = (log.totals[code] = (log.totals[code] ?? 0) + 1);
  if (total <= MAX_LISTED) log.listed.push({ code, ...describe() });
}

/** Appends the log of the part of the file that follows, which starts `lines` lines in. */
export function mergeLog(target: FaultLog, next: FaultLog, lines: number): void {
  const totals = { ...target.totals };
  for (const fault of next.listed) logFault(target, fault.code, () => shifted(fault, lines));
  for (const [code, total] of Object.entries(next.totals) as [RuleCode, number][]) {
    target.totals[code] = (totals[code] ?? 0) + total;
  }
}
