import type { Scenario, ScenarioInput } from '../scenario/schema.js';

/** The file, or without one `fallback`, with the keys of --set. The schema loads late, so that --help stays quick. */
export async function openScenario(
  file: string | undefined,
  settings: string[] | undefined,
  fallback: ScenarioInput = { topology: { poisson: {} } },
): Promise<Scenario> {
  const { loadScenario } = await import('../scenario/load-scenario.js');
  const { parseOverrides, withOverrides } = await import('../scenario/overrides.js');
  const overrides = parseOverrides(settings);
  return file === undefined ? withOverrides(fallback, overrides) : loadScenario(file, overrides);
}
