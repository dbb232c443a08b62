import { store } from "@graphprotocol/graph-ts";
import { Domain, Scope, ScopeMember, SweepQueue, SweepTask } from "../../generated/schema";
import { ALL } from "./ids";
import { never, publish } from "./publish";

/** The most names that one handler publishes. Anyone can make a subtree of any size. */
const SWEEP_SIZE = 200;

export function openScope(id: string, top: string): string {
  const scope = new Scope(id);
  scope.domain = top;
  scope.live = true;
  scope.ended = false;
  scope.expiryDate = never();
  scope.size = 0;
  scope.unswept = 0;
  scope.save();
  return id;
}

export function joinScope(id: string, domain: string): void {
  const scope = Scope.load(id);
  if (scope === null) return;
  const member = new ScopeMember(`${id}-${scope.size}`);
  member.domain = domain;
  member.save();
  scope.size += 1;
  scope.save();
}

export function hasEnded(id: string): bool {
  const scope = Scope.load(id);
  return scope === null || scope.ended;
}

export function setScopeLive(id: string, live: boolean): void {
  const scope = Scope.load(id);
  if (scope === null || scope.live == live) return;
  scope.live = live;
  applyChange(scope);
}

export function endScope(id: string): void {
  setScopeLive(id, false);
  const scope = Scope.load(id);
  if (scope === null) return;
  scope.ended = true;
  scope.save();
}

/** Saves a changed scope and publishes the names in it. Any Domain that the caller holds is stale afterwards. */
export function applyChange(scope: Scope): void {
  const queued = scope.unswept > 0;
  scope.unswept = scope.size;
  scope.save();
  publishNode(scope.domain);
  sweep(scope);
  if (scope.unswept > 0 && !queued) enqueue(scope);
}

/** Takes one step of the sweep that has waited longest, so that a huge subtree holds up no other. */
export function continueSweeps(): void {
  const queue = SweepQueue.load(ALL);
  if (queue === null || queue.head == queue.tail) return;
  const task = SweepTask.load(queue.head.toString());
  store.remove("SweepTask", queue.head.toString());
  queue.head += 1;
  queue.save();

  const scope = task !== null ? Scope.load(task.scope) : null;
  if (scope === null) return;
  sweep(scope);
  if (scope.unswept > 0) enqueue(scope);
}

function sweep(scope: Scope): void {
  for (let done = 0; done < SWEEP_SIZE && scope.unswept > 0; done++) {
    scope.unswept -= 1;
    const member = ScopeMember.load(`${scope.id}-${scope.unswept}`);
    if (member !== null) publishNode(member.domain);
  }
  scope.save();
}

function publishNode(node: string): void {
  const domain = Domain.load(node);
  if (domain !== null) publish(domain);
}

function enqueue(scope: Scope): void {
  let queue = SweepQueue.load(ALL);
  if (queue === null) {
    queue = new SweepQueue(ALL);
    queue.head = 0;
    queue.tail = 0;
  }
  const task = new SweepTask(queue.tail.toString());
  task.scope = scope.id;
  task.save();
  queue.tail += 1;
  queue.save();
}
