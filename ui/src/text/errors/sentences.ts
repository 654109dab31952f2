import type { FailureCode } from '../../shell/failure';

/** The Swedish and English sentences for some of the codes. */
export type Sentences = Partial<Record<FailureCode, [sv: string, en: string]>>;
