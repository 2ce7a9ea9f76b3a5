import { walkXml } from '../../input/walk-xml.js';
import { isNoValue, plainNumber, requireNumber } from '../../reading/numbers.js';
import { Span } from '../../reading/span.js';
import { chosenUnit } from '../../reading/units.js';
import { readHeading } from '../../tables/headings.js';
import { readTimes } from '../../tables/times.js';
import { FixLog } from '../fix-log.js';
import type { LayoutSource, Reading } from '../reading.js';
import { settleCoordinates } from '../rows/coordinate-system.js';

/** SUMO's floating car data (--fcd-output): a log of every vehicle and person at every step. */
export function readSumoFcd(source: LayoutSource): Reading {
  const log = new FixLog(source);
  /** Of the steps that hold anything. */
  const [times, lines]: [string[], number[]] = [[], []];
  let time: string | undefined;
  const coordinate = (line: number, name: string, written = ''): number => {
    const text = written.trim();
    const isSkipped = isNoValue(text) || (source.options.unplaced === 'skip' && !/\d/.test(text));
    return isSkipped ? Number.NaN : requireNumber(source, line, text, `"${name}"`);
  };
  walkXml(source.pieces ?? [source.text], source.file, {
    open(name, attributes, line, depth) {
      if (depth === 1) time = name === 'timestep' ? structuredClone(attributes.time ?? '') : undefined;
      const { id = '', x, y, z = '' } = attributes;
      if (depth !== 2 || time === undefined || (id === '' && x === undefined)) return;
      if (time !== times.at(-1)) {
        times.push(time);
        lines.push(line);
      }
      // Until all the times are known and can be read, a step's number stands for its time.
      log.add(id, times.length - 1, coordinate(line, 'x', x), coordinate(line, 'y', y), plainNumber(z), line);
    },
  });
  const seconds = readTimes(source, { cells: times, lineOf: (step) => lines[step], mark: 'point' });
  log.retime((step) => seconds[step]);

  const isLog = log.ids.length < log.fixes.length && Span.of(seconds).width > 0;
  const table = { headings: ['x', 'y'].map(readHeading), hasHeader: true, rows: [] };
  // SUMO opens the file with its settings, as a comment.
  const isGeographic = /<fcd-output\.geo\s+value=["'](?:true|1|yes|on)["']/i.test(source.text.slice(0, 2 ** 16));
  const unit = chosenUnit(source.options) ?? (isGeographic ? 'degrees' : undefined);
  return {
    ...settleCoordinates(source, table, { x: 0, y: 1, system: 'plane' }, log.fixes, unit),
    isLog,
  };
}
