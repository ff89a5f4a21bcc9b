/** Past this, a file is generated, and the work on it grows faster than its size. */
const MOST_CALLS_IN_A_FILE = 5000;

export function refuseTooManyCalls(count: number): void {
  if (count > MOST_CALLS_IN_A_FILE)
    throw new Error(
      `it has ${count} reduce calls, and the limit for one file is ${MOST_CALLS_IN_A_FILE}. Leave it out with --ignore.`,
    );
}
