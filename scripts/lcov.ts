/** Says how many of an LCOV report's branches were taken, and where the others are. Throws that if too few were. */
export function requireBranchCoverage(lcov: string, requiredPercent: number): string {
  const missed: string[] = [];
  let file = "";
  let total = 0;
  for (const line of lcov.split(/\r?\n/)) {
    if (line.startsWith("SF:")) file = line.slice("SF:".length);
    if (!line.startsWith("BRDA:")) continue;
    const [lineNumber, , , hits] = line.slice("BRDA:".length).split(",");
    total += 1;
    if (hits === "-" || hits === "0") missed.push(`Branch not taken: ${file}:${lineNumber}`);
  }
  if (total === 0) throw new Error("The coverage report holds no branches.");

  const taken = total - missed.length;
  const percent = Math.floor((1000 * taken) / total) / 10;
  const figure = `Branch coverage: ${percent}% (${taken} of ${total}). ${requiredPercent}% is required.`;
  const summary = [...missed, figure].join("\n");
  if (percent < requiredPercent) throw new Error(summary);
  return summary;
}
