/** One measurement, beside its baseline and its target. */
export interface Figure {
  what: string;
  measured: string;
  baseline: string;
  target: string;
  met: boolean;
  /** For a figure that the gas snapshot guards. */
  gas?: number;
}

/** What each file in `bench/suites` exports. */
export interface Suite {
  run(): Promise<Figure[]>;
}
