import { analyse, type AnalysisRequest } from '../analysis/analyse';
import { isTextOfFile } from '../analysis/same-text';
import { repairFile, undoRepair } from '../repair/repair-file';

/** The work that runs off the server's main thread. Each job takes a request and a `Control`. */
export const JOBS = {
  analyse,
  compare: ({ path, text }: Required<Pick<AnalysisRequest, 'path' | 'text'>>): Promise<boolean> =>
    isTextOfFile(path, text),
  repair: repairFile,
  undo: undoRepair,
};

export type JobName = keyof typeof JOBS;
export type JobRequest<N extends JobName> = Parameters<(typeof JOBS)[N]>[0];
export type JobResult<N extends JobName> = Awaited<ReturnType<(typeof JOBS)[N]>>;

export interface JobMessage {
  name: JobName;
  request: unknown;
  control: SharedArrayBuffer;
}

export type JobReply = { result: unknown } | { error: string };
