import type { Running } from "./part.js";

/** Keeps a devnet's parts, so that all of them stop together, whichever of them were still starting. */
export class Supervisor {
  private readonly starts: Promise<Running | undefined>[] = [];
  private stopping: Promise<void> | undefined;
  private reportFailure: (error: Error) => void = () => undefined;

  /** Resolves if a part ends by itself. */
  readonly failed: Promise<Error> = new Promise((resolve) => {
    this.reportFailure = resolve;
  });

  /** Starts a part, unless the devnet is already stopping. Parts stop in the reverse of this order. */
  async start<Started extends Running>(name: string, start: () => Promise<Started>): Promise<Started> {
    if (this.stopping) throw new Error("The devnet was stopped while starting.");
    const starting = start();
    this.starts.push(starting.catch(() => undefined));
    const part = await starting;
    void part.exited?.then((output) => {
      if (!this.stopping) this.reportFailure(new Error(`${name} stopped by itself:\n${output}`));
    });
    return part;
  }

  stop(): Promise<void> {
    this.stopping ??= this.stopAll();
    return this.stopping;
  }

  private async stopAll(): Promise<void> {
    const errors: unknown[] = [];
    for (const starting of this.starts.toReversed()) {
      await (await starting)?.stop().catch((error) => errors.push(error));
    }
    if (errors.length > 0) throw errors[0];
  }
}
