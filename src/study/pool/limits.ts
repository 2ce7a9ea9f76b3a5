export const MAX_PARALLEL_RUNS = 1024;
/** In one sweep, over all its grid points. */
export const MAX_RUNS = 1_000_000;
