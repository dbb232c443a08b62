/** One vector. It passes unless `run` throws. */
export interface Case {
  name: string;
  run(): void | Promise<void>;
}

/** What `suites/NAME.ts` exports. It is handed the parsed contents of `NAME.json`. */
export interface Suite {
  cases(vectors: unknown): Case[];
}
