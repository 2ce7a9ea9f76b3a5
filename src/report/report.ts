import { existsSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../errors.js';
import { isPacketResult } from '../measure/result.js';
import { isPacketRadio } from '../radios/catalogue.js';
import { prepareRunFolder, RESULT_FILE_NAME } from '../runtime/run-folder.js';
import { isSweepFolder, STUDY_FILE_NAME } from '../study/sweep/study-file.js';
import { writeWhole } from '../study/sweep/write-whole.js';
import { readTrace, TRACE_FILE_NAME } from '../trace/read-trace.js';
import { filterInSlots } from '../trace/timed-filter.js';
import { packetPage, packetTracePage } from './packet/packet-page.js';
import { type Page, renderPage } from './page.js';
import { readResult } from './run/read-run.js';
import { type RunPage, runPage, tracePage } from './run/run-page.js';
import { sweepPage } from './sweep/sweep-page.js';

const REPORT_FILE_NAME = 'report.html';
const DEFAULT_MEGABYTES = 10;
/** A browser holds some fifty times this once it has unpacked the page. */
const MAX_MEGABYTES = 50;

export interface ReportOptions {
  /** A .html file, or a folder for report.html; left out: the folder that is read. */
  out?: string;
  /** For a traced run: the slots to replay, as far as they fit. `untilSlot` is the first one left out. */
  fromSlot?: number;
  untilSlot?: number;
  /** The same in seconds, warm-up included. */
  fromSeconds?: number;
  untilSeconds?: number;
  /** For a traced run: keep only these nodes' decisions or timelines, which makes room for more slots. */
  nodes?: string[];
  /** The replay's window ends where the page would pass this size. */
  maxMegabytes?: number;
  /** For a sweep: the varied key on the horizontal axis; left out: the numeric one with the most values. */
  xKey?: string;
}

export interface ReportResult {
  format: 'wanet-report';
  version: 1;
  kind: 'run' | 'sweep';
  file: string;
  bytes: number;
  /** The slots that the replay holds, and those of the whole trace. */
  replay: { firstSlot: number; lastSlot: number; trace: { firstSlot: number; lastSlot: number } } | null;
  /** What the page lacks, and why. It says so too. */
  warnings: string[];
}

/** Writes one HTML file, which needs no other, for the folder of a run or a sweep. */
export async function report(path: string, options: ReportOptions = {}): Promise<ReportResult> {
  const folder = folderOf(path);
  const { out = folder, maxMegabytes = DEFAULT_MEGABYTES } = options;
  const file = out !== folder && /\.html?$/i.test(out) ? out : join(out, REPORT_FILE_NAME);
  if (!(maxMegabytes >= 1 && maxMegabytes <= MAX_MEGABYTES))
    throw new InputError(`the size limit must be from 1 to ${MAX_MEGABYTES} MB, not ${maxMegabytes}`);
  const kind = isSweepFolder(folder) ? 'sweep' : 'run';
  const page: RunPage = await (kind === 'sweep'
    ? pageOfSweep(folder, options)
    : pageOfRun(folder, options, maxMegabytes * 1e6));
  const text = renderPage(page);
  prepareRunFolder(dirname(file));
  writeWhole(file, text);
  const { replay, warnings } = page;
  return {
    format: 'wanet-report',
    version: 1,
    kind,
    file,
    bytes: Buffer.byteLength(text),
    replay: replay ? { firstSlot: replay.data.firstSlot, lastSlot: replay.data.lastSlot, trace: replay.trace } : null,
    warnings,
  };
}

function folderOf(path: string): string {
  if (!existsSync(path)) throw new InputError(`${path}: no such folder`);
  if (statSync(path).isDirectory()) return path;
  if ([RESULT_FILE_NAME, STUDY_FILE_NAME, TRACE_FILE_NAME].includes(basename(path))) return dirname(path);
  throw new InputError(`${path}: is a file; give the folder that wanet run or wanet sweep wrote with --out`);
}

function pageOfSweep(folder: string, options: ReportOptions): Promise<Page> {
  const { xKey, fromSlot, untilSlot, fromSeconds, untilSeconds, nodes } = options;
  if ((fromSlot ?? untilSlot ?? fromSeconds ?? untilSeconds ?? nodes) === undefined) return sweepPage(folder, xKey);
  throw new InputError(`${folder}: holds a sweep, which has no replay to choose slots or nodes for`);
}

function pageOfRun(folder: string, options: ReportOptions, maxBytes: number): Promise<Page> {
  const has = (name: string): boolean => existsSync(join(folder, name));
  if (!has(RESULT_FILE_NAME) && !has(TRACE_FILE_NAME)) {
    const advice = has(REPORT_FILE_NAME) ? `It has a ${REPORT_FILE_NAME} already` : 'Save one with --out DIR';
    throw new InputError(`${folder}: holds no run (${RESULT_FILE_NAME}) and no sweep (${STUDY_FILE_NAME}). ${advice}`);
  }
  if (options.xKey !== undefined) throw new InputError(`${folder}: holds a single run, which varies no key`);
  if (!has(RESULT_FILE_NAME)) {
    const trace = readTrace(folder);
    const { radio, slotSeconds } = trace.header.scenario;
    return (isPacketRadio(radio) ? packetTracePage : tracePage)(trace, {
      ...filterInSlots(options, slotSeconds),
      maxBytes,
    });
  }
  const result = readResult(folder);
  const request = { ...filterInSlots(options, result.scenario.slotSeconds), maxBytes };
  return isPacketResult(result) ? packetPage(folder, result, request) : runPage(folder, result, request);
}
