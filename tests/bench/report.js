// Prints measurements beside their targets.

const missed = [];

export const amount = (value, unit = "ms") => `${Number(value.toPrecision(3)).toLocaleString("en", { maximumFractionDigits: 6 })} ${unit}`;

export function row(label, value, { unit = "ms", target, note = "" } = {}) {
  const isMet = target === undefined || value <= target;
  if (!isMet) missed.push(`${label}: ${amount(value, unit)} against ${amount(target, unit)}`);
  const verdict = target === undefined ? "" : `${isMet ? "≤" : "MISSES"} ${amount(target, unit)}`;
  console.log(`  ${label.padEnd(58)}${amount(value, unit).padStart(12)}  ${verdict.padEnd(14)}${note}`.trimEnd());
}

export const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1];

export function summary() {
  console.log(missed.length ? `\nMissed targets:\n  ${missed.join("\n  ")}` : "\nEvery target measured was met.");
}
