// How a Worker's memory is shared out; docs/reference/limits.md has the table.

export const ISOLATE_MIB = 128;
/** For the request that is being computed. */
export const REQUEST_MIB = 56;
