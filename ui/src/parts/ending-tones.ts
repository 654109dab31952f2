/** The tone for each way that a visit can end. */
export const ENDING_TONES = { completed: 'good', refused: 'bad', abandoned: 'neutral' } as const;
