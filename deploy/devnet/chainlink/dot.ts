import { VARIABLE } from "./values.js";

export interface Task {
  id: string;
  /** Keys are in lower case: the node matches them without case. */
  attributes: Map<string, string>;
  /** The tasks that must finish first: those with an edge to this one, and those whose results it names. */
  after: Set<string>;
}

const TOKEN = /\s+|\/\/.*|("(?:[^"\\\n]|\\.)*"|<[^<>]+>|->|\w+|[[\]=;,])/y;

function tokenize(source: string): string[] {
  const tokens: string[] = [];
  for (let at = 0; at < source.length; at = TOKEN.lastIndex) {
    TOKEN.lastIndex = at;
    const match = TOKEN.exec(source);
    if (!match)
      throw new SyntaxError(`The pipeline is not DOT, on its line ${source.slice(0, at).split("\n").length}.`);
    if (match[1] && match[1] !== ";" && match[1] !== ",") tokens.push(match[1]);
  }
  return tokens;
}

function unquote(token: string): string {
  if (token.startsWith("<")) return token.slice(1, -1);
  return token.startsWith('"') ? (JSON.parse(token) as string) : token;
}

function readTasks(tokens: string[]): Map<string, Task> {
  const tasks = new Map<string, Task>();
  const take = (pattern: RegExp, what: string): string => {
    const token = tokens.shift() ?? "";
    if (!pattern.test(token)) throw new SyntaxError(`The pipeline has ${token || "its end"} where ${what} belongs.`);
    return token;
  };
  const skip = (token: string): boolean => tokens[0] === token && tokens.shift() === token;
  const takeTask = (): Task => {
    const id = take(/^\w+$/, "a task's name");
    const task = tasks.get(id) ?? { id, attributes: new Map(), after: new Set() };
    tasks.set(id, task);
    return task;
  };

  while (tokens.length > 0) {
    let task = takeTask();
    if (skip("[")) {
      while (!skip("]")) {
        const key = take(/^\w+$/, "an attribute").toLowerCase();
        take(/^=$/, "=");
        task.attributes.set(key, unquote(take(/^["<\w]/, "a value")));
      }
    }
    while (skip("->")) {
      const from = task.id;
      task = takeTask();
      task.after.add(from);
    }
  }
  return tasks;
}

/** Reads the part of DOT that pipelines use, and returns the tasks in an order in which they can run. */
export function parsePipeline(source: string): Task[] {
  const tasks = readTasks(tokenize(source));
  for (const { id, attributes, after } of tasks.values()) {
    for (const [, path = ""] of [...attributes.values()].join().matchAll(VARIABLE)) {
      const [named = ""] = path.split(".");
      if (named !== id && tasks.has(named)) after.add(named);
    }
  }
  const ordered: Task[] = [];
  while (tasks.size > 0) {
    const next = [...tasks.values()].find(({ after }) => ![...after].some((id) => tasks.has(id)));
    if (!next) throw new SyntaxError(`The pipeline has a cycle among ${[...tasks.keys()].join(", ")}.`);
    tasks.delete(next.id);
    ordered.push(next);
  }
  return ordered;
}
