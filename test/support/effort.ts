// `npm test` must be quick, so the longest tests do part of their work. With THOROUGH=1, as in .ci/run, they do it all.

export const IS_THOROUGH = process.env.THOROUGH === "1";

/** How many cases a random test tries. RUNS overrides both numbers. */
export const caseCount = (quick, thorough) => Number(process.env.RUNS ?? (IS_THOROUGH ? thorough : quick));

/** Of cases that are alike and slow, `npm test` takes the first few. */
export const firstUnlessThorough = (count, cases) => (IS_THOROUGH ? cases : cases.slice(0, count));
