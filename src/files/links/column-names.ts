/** The headings by which the columns of a link table are known. */

import type { Heading } from '../tables/headings.js';

const end = (names: string): RegExp => new RegExp(`^(?:node)?(?:${names})(?:node|mote|site)?(?:id|addr|address|mac)?$`);
const endName = (names: string): RegExp => new RegExp(`^(?:node)?(?:${names})(?:node|mote|site)?name$`);
const figure = (names: string, units: string): RegExp =>
  new RegExp(`^(?:mean|avg|average|median|link)?(?:${names})(?:mean|avg|average|median|value)?(?:in)?(?:${units})?$`);
const FRAMES = '(?:n|no|nr|num|number|of|total|count|cnt|packets?|pkts?|frames?|msgs?|messages?)*';
const count = (names: string): RegExp => new RegExp(`^${FRAMES}(?:${names})${FRAMES}$`);

const SENDERS = 'src|source|from|sender|transmitter';
const RECEIVERS = 'dst|dest|destination|to|receiver';
const LISTENERS = 'rx|target|listener|gateway|gw|heardby|receivedby';
const RATIO_UNITS = 'pct|percent|percentage';
const TERRAIN_MODELS = 'total|basic|predicted|itm|itwom|longleyrice|terrain';

export const NEIGHBOUR = end('neighbou?r|nbr');
export const NEIGHBOURS_OWNER = /^(?:node|nodeid|id|reporter|observer)$/;
export const SHARE_LOST = figure(
  'per|plr|fer|(?:packet|pkt|frame)?(?:(?:loss|lost|err|error|drop)(?:rate|ratio)|loss|lost(?=pct|percent))',
  RATIO_UNITS,
);

/** What each kind of column holds, and its headings, best first. Each has an option, as `sourceColumn` is. */
export const ROLES = {
  source: {
    holds: 'senders',
    names: [end(SENDERS), endName(SENDERS), end('tx|origin'), endName('tx|origin'), NEIGHBOUR],
  },
  destination: { holds: 'receivers', names: [end(RECEIVERS), endName(RECEIVERS), end(LISTENERS), endName(LISTENERS)] },
  rssi: {
    holds: 'RSSI',
    names: [
      figure('rssi|rss', 'dbm|db|mw|w'),
      figure('(?:rx|received)?(?:power|signal|level|signalstrength|signallevel)|(?:rx|packet|pkt)rssi', 'dbm|db|mw|w'),
    ],
  },
  snr: { holds: 'SNR', names: [figure('(?:rx|packet|pkt|lora|l)?snr|sinr', 'db|lin|linear')] },
  loss: {
    holds: 'path losses',
    names: [
      figure(
        `(?:${TERRAIN_MODELS})*(?:(?:path|propagation|transmission)loss|attenuation|(?:loss|pl)(?=(?:in)?db))`,
        'db',
      ),
      figure(`(?:${TERRAIN_MODELS})+loss`, 'db'),
    ],
  },
  gain: { holds: 'path gains', names: [figure('(?:path|channel)?gain|s21', 'db')] },
  ratio: {
    holds: 'delivery ratios',
    names: [
      figure(
        'pdr|prr|psr|(?:packet|pkt|frame)?(?:delivery|reception|success)(?:ratio|rate|probability)?|ratio|(?:delivered|received)(?=pct|percent)',
        RATIO_UNITS,
      ),
      SHARE_LOST,
    ],
  },
  sent: { holds: 'counts of frames sent', names: [count('sent|transmitted|expected|tx|txd|attempts')] },
  received: {
    holds: 'counts of frames received',
    names: [count('received|recv|recvd|rcvd|delivered|heard|rx|rxd|rxok')],
  },
  lost: { holds: 'counts of frames lost', names: [count('lost|missed|missing|dropped')] },
  sequence: {
    holds: 'sequence numbers',
    names: [
      /^(?:packet|pkt|frame|msg|tx)?(?:seq|sequence|counter|fcnt|fcntup|dsn)(?:n|no|nr|num|number|id)?$|^(?:packet|pkt|frame|msg)(?:no|nr|num|number|id)$/,
    ],
  },
  crc: {
    holds: 'CRC results',
    names: [
      /^(?:is|bad)?(?:crc|fcs|checksum)(?:ok|valid|good|pass|passed|status|check|err|error|fail|failed|bad)?$/,
      /^(?:rx)?(?:status|valid|ok)$/,
    ],
  },
  hops: {
    holds: 'hops',
    names: [/^(?:n|num)?hops?(?:away|count|taken|used)?$|^relays$/, /^hop(?:limit|lim|sleft)$|^ttl$/],
  },
  internet: {
    holds: 'marks of the internet',
    names: [/^(?:is|via|from)?(?:mqtt|internet)$/, /^(?:via|transport|transportmechanism)$/],
  },
  txPower: {
    holds: 'transmit powers',
    names: [figure('(?:tx|transmit|transmission|output)(?:power|pwr|pow)|ptx|txp|txdbm|txdb', 'dbm|db|mw')],
  },
  spreadingFactor: { holds: 'spreading factors', names: [/^(?:lora)?(?:sf|spreadingfactor|spreadfactor|datr)$/] },
  distance: { holds: 'distances', names: [/^(?:link|path)?(?:distance|dist|range|separation)$|^(?:d|met(?:er|re)s)$/] },
  channel: {
    holds: 'channels',
    names: [/^(?:channel|chan|ch)(?:id|no|nr|number)?$/, /^(?:freq|frequency)(?:[kmg]?hz)?$/],
  },
} as const;

export type Role = keyof typeof ROLES;

/** Headings that may bear on a link, though nothing reads them or another column took their part. */
export const TELLING =
  /loss|lost|drop|miss|err|fail|crc|retr(?:y|ies|ans)|^etx|noise|gain|power|atten|^(?:bw|bandwidth|datarate|dr|preset|modempreset)(?:k?hz)?$|relay|^(?:sent|received|acked)|^(?:unix|epoch)/;

/** The name with the unit that tells a loss in dB from a loss in percent. */
export function spellingOf({ name, bracketed, text }: Heading): string {
  if (/^db/i.test(bracketed ?? '')) return `${name}db`;
  return text.includes('%') && !/pct|percent/.test(name) ? `${name}pct` : name;
}
