/** For a study of many runs, which would each give the same warnings. */
export function warnOnce(onWarning: ((warning: string) => void) | undefined): (warning: string) => void {
  const given = new Set<string>();
  return (warning) => {
    if (!given.has(warning)) onWarning?.(warning);
    given.add(warning);
  };
}
