import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";

function rowFromProc(pid: string) {
  try {
    const [state, parent] = readFileSync(`/proc/${pid}/stat`, "utf8").replace(/.*\) /s, "").split(" ");
    return [`${pid} ${parent} ${state} ${readFileSync(`/proc/${pid}/cmdline`, "utf8").replaceAll("\0", " ")}`];
  } catch {
    // It ended meanwhile.
    return [];
  }
}

/** A small Linux image has no `ps`, and macOS has no /proc. */
function living() {
  const rows = existsSync("/proc/self")
    ? readdirSync("/proc").flatMap((name) => (/^\d+$/.test(name) ? rowFromProc(name) : []))
    : execFileSync("ps", ["-A", "-o", "pid=,ppid=,stat=,args="], { encoding: "utf8" }).trim().split("\n");
  return rows
    .map((row) => row.trim().split(/\s+/))
    .filter(([, , state]) => !state?.startsWith("Z"))
    .map(([pid, parent, , ...args]) => ({ pid: Number(pid), parent: Number(parent), command: args.join(" ") }));
}

export function descendantsOf(pid: number | undefined, all = living()) {
  return all.filter(({ parent }) => parent === pid).flatMap((child) => [child, ...descendantsOf(child.pid, all)]);
}

export function stillAlive(processes: { pid: number }[]) {
  return living().filter(({ pid }) => processes.some((other) => other.pid === pid));
}
