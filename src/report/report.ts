import { existsSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../errors.js';
import { writeTogether } from '../files/output/write-whole.js';
import { isPacketResult } from '../measure/result.js';
import { readTrace, TRACE_FILE_NAME, type Trace } from '../measure/trace/read-trace.js';
import { filterInSlots } from '../measure/trace/timed-filter.js';
import { isPacketRadio } from '../radios/catalogue.js';
import { prepareRunFolder, RESULT_FILE_NAME } from '../runtime/run-folder.js';
import { isSweepFolder, STUDY_FILE_NAME } from '../study/sweep/study-file.js';
import { chartFilesOf } from './chart-files.js';
import { plural } from './format.js';
import { LADDER_FILE_NAME, ladderPage } from './ladder-page.js';
import { packetPage, packetTraceParts } from './packet/packet-page.js';
import { type Page, renderPage, scenarioCard } from './page.js';
import { browserScript } from './replay/browser-script.js';
import { readResult } from './run/read-run.js';
import { type RunPage, runPage, type SlotSpan, traceParts } from './run/run-page.js';
import { sweepPage } from './sweep/sweep-page.js';

const REPORT_FILE_NAME = 'report.html';
const CALIBRATION_PAGE_NAME = 'calibration.html';
const PAGELESS_FILE_NAMES = ['probe.json'];
const DEFAULT_MEGABYTES = 10;
/** A browser holds some fifty times this once it has unpacked the page. */
const MAX_MEGABYTES = 50;

export interface ReportOptions {
  /** A .html file, or a folder for report.html; left out: the folder that is read. */
  out?: string;
  /** A folder that also gets each chart as an SVG file. */
  svgDir?: string;
  /** For a traced run: the slots to replay, as far as they fit. `untilSlot` is the first one left out. */
  fromSlot?: number;
  untilSlot?: number;
  /** The same in seconds, warm-up included. */
  fromSeconds?: number;
  untilSeconds?: number;
  /** For a traced run: keep only these nodes' decisions or timelines, which makes room for more slots. */
  nodes?: string[];
  /** The replay's window ends where the page would pass this size. Below 5, large maps are thinned further too. */
  maxMegabytes?: number;
  /** For a sweep: the varied key on the horizontal axis; left out: the numeric one with the most values. */
  xKey?: string;
}

type SecondsSpan = Record<'fromSeconds' | 'untilSeconds', number>;

export interface ReportResult {
  format: 'wanet-report';
  version: 1;
  kind: 'run' | 'sweep' | 'ladder';
  file: string;
  bytes: number;
  /** The slots that the replay holds, and those of the whole trace. */
  replay: { firstSlot: number; lastSlot: number; trace: { firstSlot: number; lastSlot: number } } | null;
  /** On a packet radio: the same for its timeline, by the clock. */
  timeline?: SecondsSpan & { trace: SecondsSpan };
  /** With `svgDir`: the charts' files. */
  svgFiles?: string[];
  /** What the page lacks, and why. It says so too. */
  warnings: string[];
}

/** Writes one HTML file, which needs no other, for the folder of a run, a sweep or a ladder. */
export async function report(path: string, options: ReportOptions = {}): Promise<ReportResult> {
  const folder = folderOf(path);
  const { out = folder, svgDir, maxMegabytes = DEFAULT_MEGABYTES } = options;
  const file = out !== folder && /\.html?$/i.test(out) ? out : join(out, REPORT_FILE_NAME);
  if (/\.(svg|pdf|png|eps)$/i.test(out) && !existsSync(out))
    throw new InputError(`${out}: a report is an HTML page. For its charts as files, give --svg DIR`);
  if (!(maxMegabytes >= 1 && maxMegabytes <= MAX_MEGABYTES))
    throw new InputError(`the size limit must be from 1 to ${MAX_MEGABYTES} MB, not ${maxMegabytes}`);
  const kind = kindOf(folder);
  const page: RunPage = await (kind === 'run'
    ? pageOfRun(folder, options, maxMegabytes * 1e6)
    : pageOfStudy(folder, kind, options));
  const text = renderPage({ ...page, script: page.script ?? (await browserScript('tables-main.js')) });
  prepareRunFolder(dirname(file));
  if (svgDir !== undefined) prepareRunFolder(svgDir);
  const { charts, outdated = [] } = svgDir === undefined ? {} : chartFilesOf(text, folder, svgDir);
  writeTogether({ [file]: text, ...charts, ...Object.fromEntries(outdated.map((chart) => [chart, null])) });
  const { replay, warnings } = page;
  const bytes = Buffer.byteLength(text);
  if (bytes > maxMegabytes * 1e6)
    warnings.push(`The page is over ${maxMegabytes} MB: its charts and tables cannot be cut further.`);
  return {
    format: 'wanet-report',
    version: 1,
    kind,
    file,
    bytes,
    replay: replay ? { firstSlot: replay.data.firstSlot, lastSlot: replay.data.lastSlot, trace: replay.trace } : null,
    ...(replay?.slotSeconds && {
      timeline: { ...inSeconds(replay.data, replay.slotSeconds), trace: inSeconds(replay.trace, replay.slotSeconds) },
    }),
    ...(charts && { svgFiles: Object.keys(charts) }),
    warnings,
  };
}

function inSeconds({ firstSlot, lastSlot }: SlotSpan, slotSeconds: number): SecondsSpan {
  const timeOf = (slot: number): number => Number((slot * slotSeconds).toPrecision(12));
  return { fromSeconds: timeOf(firstSlot), untilSeconds: timeOf(lastSlot + 1) };
}

function folderOf(path: string): string {
  if (!existsSync(path)) throw new InputError(`${path}: no such folder`);
  if (statSync(path).isDirectory()) return path;
  if ([RESULT_FILE_NAME, STUDY_FILE_NAME, TRACE_FILE_NAME, LADDER_FILE_NAME].includes(basename(path)))
    return dirname(path);
  throw new InputError(`${path}: is a file; give the folder that wanet run or wanet sweep wrote with --out`);
}

function kindOf(folder: string): ReportResult['kind'] {
  const has = (name: string): boolean => existsSync(join(folder, name));
  if (isSweepFolder(folder)) return 'sweep';
  return has(LADDER_FILE_NAME) && !has(RESULT_FILE_NAME) && !has(TRACE_FILE_NAME) ? 'ladder' : 'run';
}

function pageOfStudy(folder: string, kind: 'sweep' | 'ladder', options: ReportOptions): Promise<Page> {
  const { xKey, fromSlot, untilSlot, fromSeconds, untilSeconds, nodes } = options;
  if ((fromSlot ?? untilSlot ?? fromSeconds ?? untilSeconds ?? nodes) !== undefined)
    throw new InputError(`${folder}: holds a ${kind}, which has no replay to choose slots or nodes for`);
  if (kind === 'sweep') return sweepPage(folder, xKey);
  if (xKey !== undefined) throw new InputError(`${folder}: holds a ladder, which varies no key`);
  return ladderPage(folder);
}

function pageOfRun(folder: string, options: ReportOptions, maxBytes: number): Promise<Page> {
  const has = (name: string): boolean => existsSync(join(folder, name));
  if (!has(RESULT_FILE_NAME) && !has(TRACE_FILE_NAME)) {
    if (has(CALIBRATION_PAGE_NAME))
      throw new InputError(
        `${folder}: holds a calibration, whose page is ready: open ${join(folder, CALIBRATION_PAGE_NAME)}`,
      );
    const pageless = PAGELESS_FILE_NAMES.find(has);
    const otherwise = pageless ? `There is no page for its ${pageless}` : 'Save one with --out DIR';
    const advice = has(REPORT_FILE_NAME) ? `It has a ${REPORT_FILE_NAME} already` : otherwise;
    throw new InputError(`${folder}: holds no run (${RESULT_FILE_NAME}) and no sweep (${STUDY_FILE_NAME}). ${advice}`);
  }
  if (options.xKey !== undefined) throw new InputError(`${folder}: holds a single run, which varies no key`);
  if (!has(RESULT_FILE_NAME)) return pageOfTrace(readTrace(folder), options, maxBytes);
  const result = readResult(folder);
  const request = { ...filterInSlots(options, result.scenario.slotSeconds), maxBytes };
  return isPacketResult(result) ? packetPage(folder, result, request) : runPage(folder, result, request);
}

/** A run that was killed leaves only its trace. */
async function pageOfTrace(trace: Trace, options: ReportOptions, maxBytes: number): Promise<RunPage> {
  const { scenario, ids } = trace.header;
  const request = { ...filterInSlots(options, scenario.slotSeconds), maxBytes };
  const parts = await (isPacketRadio(scenario.radio) ? packetTraceParts : traceParts)(trace, request);
  return {
    ...parts,
    kind: 'run',
    title: `A trace of ${plural(ids.length, 'node')}`,
    body: [parts.body, scenarioCard(scenario, '')],
    warnings: ['The folder holds a trace but no result, so this page has only the replay.'],
  };
}
