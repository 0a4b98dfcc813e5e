import { advise } from '../advice/advise';
import type { Step } from '../advice/step';
import type { Analysis } from '../analysis/analysis';
import { diagnose, type Diagnosis } from '../findings/diagnose';
import type { Severities } from '../findings/rules';
import { hasRoomForCopy, verdictOf, type Memory } from '../memory/budget';
import type { LoadOptions, ReaderModel } from '../readers/model';
import { project, type Projection } from '../readers/project';
import { readerFigures } from './reader-figures';
import type { ReaderFigures } from './report';

/** An analysis, with what is derived from it worked out on first use. */
export class Estimate {
  private readonly projections = new Map<ReaderModel, Projection>();
  private advised: { key: string; steps: Step[] } | undefined;
  private diagnosed: [Severities | undefined, Diagnosis] | undefined;

  constructor(readonly analysis: Analysis) {}

  diagnosis(severities?: Severities): Diagnosis {
    if (!this.diagnosed || (severities && this.diagnosed[0] !== severities))
      this.diagnosed = [severities, diagnose(this.analysis, severities)];
    return this.diagnosed[1];
  }

  projection(model: ReaderModel, options: LoadOptions = {}): Projection {
    if (Object.keys(options).length > 0) return project(model, this.analysis.profile, options);
    const projection = this.projections.get(model) ?? project(model, this.analysis.profile);
    this.projections.set(model, projection);
    return projection;
  }

  advice(model: ReaderModel, memory: Memory): Step[] {
    const { path, profile } = this.analysis;
    const current = this.projection(model);
    // Free memory drifts from moment to moment, and the advice need not follow each byte.
    const key = [
      model.id,
      verdictOf(current.peakBytes, memory),
      hasRoomForCopy(current.bytes, memory),
      memory.bytes.toPrecision(1),
    ].join();
    if (this.advised?.key !== key) this.advised = { key, steps: advise({ path, profile, current, memory }) };
    return this.advised.steps;
  }

  figures(projection: Projection, memory: Memory, options: LoadOptions = {}): ReaderFigures {
    const { path, profile } = this.analysis;
    return readerFigures(projection, { path, profile, diagnosis: this.diagnosis(), memory }, options);
  }
}
