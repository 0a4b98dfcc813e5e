import type { Estimates } from './estimates';
import type { Workspace } from './workspace';

/** What every feature works with. */
export interface Server {
  workspace: Workspace;
  estimates: Estimates;
}
