import type { JobRunner, TaskTable } from './runner.ts';

export interface Progress {
  stage: string;
  /** Of the whole run, from 0 to 1. */
  fraction: number;
}

type Output<Task extends (...args: never[]) => unknown> = Awaited<ReturnType<Task>>;

/** A stretch of a run: where its jobs go, how it is cancelled, and which part of the progress bar it fills. */
export class Work<Tasks extends TaskTable> {
  private readonly runner: JobRunner;
  private readonly signal: AbortSignal;
  private readonly onProgress: (progress: Progress) => void;

  constructor(
    runner: JobRunner,
    signal = new AbortController().signal,
    onProgress: (progress: Progress) => void = () => undefined,
  ) {
    this.runner = runner;
    this.signal = signal;
    this.onProgress = onProgress;
  }

  /** The part of this work from one fraction of it to another. */
  part(from: number, to: number, label = ''): Work<Tasks> {
    return new Work(this.runner, this.signal, (progress) =>
      this.onProgress({
        ...progress,
        stage: [label, progress.stage].filter(Boolean).join(': '),
        fraction: from + (to - from) * progress.fraction,
      }),
    );
  }

  /** For small jobs that run beside others, and should not move the bar. */
  unreported(): Work<Tasks> {
    return new Work(this.runner, this.signal);
  }

  /** Runs one task on each input. The outputs are in the inputs' order; the first failure cancels the rest. */
  async map<Name extends keyof Tasks & string>(
    name: Name,
    context: Parameters<Tasks[Name]>[0],
    inputs: readonly Parameters<Tasks[Name]>[1][],
  ): Promise<Output<Tasks[Name]>[]> {
    const failure = new AbortController();
    const signal = AbortSignal.any([this.signal, failure.signal]);
    const fractions = inputs.map(() => 0);
    let done = 0;
    const advance = (index: number, fraction: number): void => {
      done += fraction - fractions[index];
      fractions[index] = fraction;
      this.onProgress({ stage: '', fraction: Math.min(1, done / inputs.length) });
    };
    this.onProgress({ stage: '', fraction: 0 });
    try {
      return await Promise.all(
        inputs.map(async (input, index) => {
          const output = await this.runner.run({ name, context, input }, signal, (fraction) =>
            advance(index, fraction),
          );
          advance(index, 1);
          return output as Output<Tasks[Name]>;
        }),
      );
    } catch (error) {
      failure.abort();
      throw error;
    }
  }
}

export function inChunks<Item>(items: readonly Item[], size: number): Item[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, chunk) =>
    items.slice(chunk * size, (chunk + 1) * size),
  );
}
