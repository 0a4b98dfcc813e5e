import type { FaultLog } from '../findings/faults';
import type { Place, Profile } from '../profile/profile';

/** Every kind of line break in the bytes that were read. */
export interface LineEnds {
  lf: number;
  crlf: number;
  cr: number;
  crCrLf: number;
  strayCr: number;
  quotedLf: number;
  quotedCrlf: number;
  quotedCr: number;
}

/** What a format learns from a file's content. */
export interface Content {
  profile: Profile;
  faults: FaultLog;
  /** The first data rows */
  preview: string[][];
  headerPlaces: Place[];
  lineEnds?: LineEnds;
  encodingGuessed: boolean;
}

/** All that a report is made from. Plain data, so that it can cross threads and be cached. */
export interface Analysis extends Content {
  path: string;
  diskBytes: number;
  /** Identifies the state of the file that was read; absent for an editor's buffer. */
  stamp?: string;
  changedWhileRead: boolean;
}
