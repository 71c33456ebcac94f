export const EXIT_STATUS = { conforms: 0, doesNotConform: 1, couldNotRun: 2, inconclusive: 3 } as const;
