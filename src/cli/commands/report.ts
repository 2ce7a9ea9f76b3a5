import type { Command } from 'commander';
import { counted } from '../../files/output/counts.js';
import {
  commaList,
  jsonOption,
  type SecondsRange,
  type SlotRange,
  secondsRange,
  slotRange,
  wholeNumber,
} from '../options.js';
import { print, printJson, warn } from '../print.js';

interface ReportFlags {
  out?: string;
  svg?: string;
  slots?: SlotRange;
  seconds?: SecondsRange;
  nodes?: string[];
  maxMb?: number;
  x?: string;
  json?: boolean;
}

const EXAMPLES = `
Examples:
  wanet report out/run                        writes out/run/report.html
  wanet report out/run --slots 1200..         replays from slot 1200, as far as fits
  wanet report out/run --seconds 30..40       the same by the clock
  wanet report out/run --nodes 7,12           replays two nodes, and so many more slots
  wanet report out/sweep --x channel.alpha    puts that key on the horizontal axis
  wanet report out/sweep --svg figures        also saves each chart, for a paper

A run has a replay, or on a packet radio a timeline and logs, if it was made with --trace.`;

export function addReportCommand(program: Command): void {
  program
    .command('report')
    .description('write one HTML page, which works offline, for a run or a sweep')
    .argument('<dir>', 'the folder that run, sweep or ladder wrote with --out')
    .option('--out <path>', 'a .html file or a folder to write to (default: DIR/report.html)')
    .option('--svg <dir>', 'also save each chart there, as an SVG file')
    .option(
      '--slots <first..last>',
      'the slots to replay (default: all if they fit, else from the warm-up’s end)',
      slotRange,
    )
    .option('--seconds <from..until>', 'the same in seconds, warm-up included', secondsRange)
    .option('--nodes <a,b>', 'keep only these nodes’ decisions, or their timelines, logs and messages', commaList)
    .option(
      '--max-mb <n>',
      'cut the replay and thin the maps to keep the page to this size (default: 10)',
      wholeNumber(1, 50),
    )
    .option('--x <key>', 'a sweep’s key for the horizontal axis (default: the numeric one with most values)')
    .addOption(jsonOption())
    .addHelpText('after', EXAMPLES)
    .action(reportCommand);
}

async function reportCommand(
  folder: string,
  { out, svg, slots, seconds, nodes, maxMb, x, json }: ReportFlags,
): Promise<void> {
  const { report } = await import('../../report/report.js');
  const result = await report(folder, { out, svgDir: svg, ...slots, ...seconds, nodes, maxMegabytes: maxMb, xKey: x });
  const { file, bytes, replay, timeline, svgFiles, warnings } = result;
  warnings.forEach(warn);
  if (json) return printJson(result);
  print(`Wrote ${file} (${bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} kB` : `${(bytes / 1e6).toFixed(1)} MB`}).`);
  if (svgFiles) print(`Wrote ${counted(svgFiles.length, 'chart')} to ${svg}.`);
  if (timeline) {
    const [held, whole] = [timeline, timeline.trace].map(
      ({ fromSeconds, untilSeconds }) => `${Number(fromSeconds.toFixed(3))} to ${Number(untilSeconds.toFixed(3))} s`,
    );
    print(`Its timeline covers ${held}${restOf(held, whole, '--seconds')}.`);
  } else if (replay) {
    const [held, whole] = [replay, replay.trace].map(({ firstSlot, lastSlot }) => `${firstSlot} to ${lastSlot}`);
    print(`It replays slots ${held}${restOf(held, whole, '--slots or --seconds')}.`);
  }
}

function restOf(held: string, whole: string, flags: string): string {
  return held === whole ? '' : ` of the trace's ${whole}; ${flags} chooses others`;
}
