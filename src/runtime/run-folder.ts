/** What `run --out DIR` leaves in DIR: result.json, result-layout.json, result-nodes.csv if there are figures by node and, if asked for, trace.msgpack. */

import { accessSync, constants, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, messageOf } from '../errors.js';
import { type FileSet, jsonText, writeWhole } from '../files/output/write-whole.js';
import { NO_WRAP } from '../math/plane.js';
import { nodeTable } from '../measure/packet/node-table.js';
import type { RunResult } from '../measure/result.js';
import type { Scenario } from '../scenario/schema.js';
import { heardLinksOf } from '../truth/world/link-schedule.js';
import type { Site } from '../truth/world/site.js';

export const RESULT_FILE_NAME = 'result.json';
/** Not layout.json, which may well be the user's input. */
export const LAYOUT_FILE_NAME = 'result-layout.json';
const FAILED_SCENARIO_FILE_NAME = 'failed-scenario.json';
const NODES_FILE_NAME = 'result-nodes.csv';

/** The nodes' homes, so that a report needs no other file. */
export interface SavedLayout {
  format: 'wanet-layout';
  version: 1;
  /** The side of the torus, or null. */
  period: number | null;
  nodes: { id: string; x: number; y: number }[];
  /** Measured links, each from one place in `nodes` to another. */
  links?: [from: number, to: number][];
  /** Whether x and y only draw those links. */
  isGraphLayout?: boolean;
}

/** Before the run, so that a long one is not lost to a bad path. */
export function prepareRunFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
  } catch (error) {
    const isFile = (error as NodeJS.ErrnoException).code === 'EEXIST';
    throw new InputError(`${folder}: cannot be the output folder: ${isFile ? 'it is a file' : messageOf(error)}`);
  }
}

/** A run that fails has no result to hold its live input. Returns a sentence for the error. */
export function saveFailedScenario(folder: string, scenario: Scenario): string {
  const file = join(folder, FAILED_SCENARIO_FILE_NAME);
  try {
    writeWhole(file, jsonText(scenario, 2));
    return `To repeat this with the same serial input, run ${file}`;
  } catch (error) {
    return `The serial input is not saved. ${messageOf(error)}`;
  }
}

export function addRunFiles(
  files: FileSet,
  folder: string,
  result: RunResult,
  { ids, x, y, period, links, isGraphLayout }: Site,
): void {
  const nodes = ids.map((id, node) => ({ id, x: x[node], y: y[node] }));
  const layout: SavedLayout = {
    format: 'wanet-layout',
    version: 1,
    period: period === NO_WRAP ? null : period,
    nodes,
    links: links && heardLinksOf(links),
    isGraphLayout,
  };
  const table = result.perNode ? nodeTable(result.perNode, isGraphLayout ? undefined : { x, y }) : null;
  files.add(join(folder, RESULT_FILE_NAME), jsonText(result, 2));
  files.add(join(folder, LAYOUT_FILE_NAME), jsonText(layout));
  files.add(join(folder, NODES_FILE_NAME), table);
}
