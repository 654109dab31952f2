import type { FailureCode } from '../../shell/commands';

export type Sentences = Partial<Record<FailureCode, [sv: string, en: string]>>;
