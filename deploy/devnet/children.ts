import { type ChildProcess, spawn } from "node:child_process";
import type { Socket } from "node:net";

/** Keeps the last list of ids that it was sent, and kills those processes when its input closes. */
const REAPER = 'while read -r line; do pids=$line; done; [ -z "$pids" ] || kill -KILL $pids';

const living = new Set<ChildProcess>();
let reaper: Socket | undefined;

function startReaper(): Socket {
  // In a group of its own, so that it outlives a Ctrl-C.
  const shell = spawn("/bin/sh", ["-c", REAPER], { detached: true, stdio: ["pipe", "ignore", "ignore"] });
  shell.on("error", () => undefined).unref();
  return (shell.stdin as Socket).on("error", () => undefined).unref();
}

function tellReaper(): void {
  reaper ??= startReaper();
  reaper.write(`${[...living].flatMap(({ pid }) => pid ?? []).join(" ")}\n`);
}

/** Makes a child end when this process does, even by SIGKILL, which no exit handler sees. */
export function endWithThisProcess(child: ChildProcess): void {
  living.add(child);
  tellReaper();
  child.once("exit", () => {
    living.delete(child);
    tellReaper();
  });
}
