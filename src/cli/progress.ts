export type ProgressListener = (done: number, total: number) => void;

/** Runs `work` with a progress bar on standard error, when that is a terminal. */
export async function withProgress<Result>(
  label: string,
  work: (onProgress: ProgressListener) => Promise<Result>,
): Promise<Result> {
  if (!process.stderr.isTTY) return work(() => {});
  const { Presets, SingleBar } = await import('cli-progress');
  const format = '{label} {bar} {percentage}%  {value}/{total}  {eta_formatted} left';
  const bar = new SingleBar({ format, barsize: 30, clearOnComplete: true, linewrap: true }, Presets.shades_classic);
  bar.start(1, 0, { label });
  try {
    return await work((done, total) => {
      bar.setTotal(total);
      bar.update(done);
    });
  } finally {
    bar.stop();
  }
}
