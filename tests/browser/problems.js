// Problems that several tests and the benchmark share.

/** Many modes on a rough curve, which no search settles soon. */
export function hardProblem() {
  const share = (k, i) => 1.05 + Math.sin(i / (37 + 11 * k) + k * k) * Math.cos(i / 211 + k);
  const modes = [0, 1, 2, 3, 4, 5, 6];
  const total = (i) => modes.reduce((sum, k) => sum + share(k, i), 0);
  const control = (k) => ({ maxSwitches: 14, relaxed: Array.from({ length: 3000 }, (_, i) => share(k, i) / total(i)) });
  return { coupling: "sos1", controls: modes.map(control) };
}
