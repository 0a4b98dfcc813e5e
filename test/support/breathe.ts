import { setImmediate } from 'node:timers/promises';
import { beforeEach } from 'vitest';

// A run of tests that wait on child processes never yields, and Vitest takes its worker for hung after a minute.
beforeEach(() => setImmediate());
