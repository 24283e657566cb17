// HiGHS, as an independent solver of the LP files.

import loadHighs from "highs";

const highs = await loadHighs();

/** The status and objective that HiGHS reaches on `lp` within `seconds`. */
export function solveLp(lp, seconds = 60) {
  const options = { time_limit: seconds, mip_rel_gap: 0, mip_abs_gap: 1e-8, mip_feasibility_tolerance: 1e-8, output_flag: false };
  const { Status, ObjectiveValue } = highs.solve(lp, options);
  return { status: Status.toLowerCase(), objective: ObjectiveValue };
}

/** The same as a user would run it, with the value of each variable. */
export function solveWithDefaults(lp) {
  const { Status, ObjectiveValue, Columns } = highs.solve(lp);
  return { status: Status.toLowerCase(), objective: ObjectiveValue, value: (name) => Columns[name].Primal };
}
