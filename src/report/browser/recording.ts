import { NO_WRAP, type Point, wrapCoordinate } from '../../math/plane.js';
import { LABEL_LETTERS } from '../place-labels.js';
import type { Decision, Journey, Power, ReplayData, Row, Transmission } from '../replay/data.js';
import { shortNames } from '../short-names.js';
import { indexUpTo, unpack } from './rows.js';

export interface RecordedNode {
  id: string;
  /** The id, cut short. */
  name: string;
  home: Point;
  isTraced: boolean;
  decisions: Decision[];
  transmissions: Transmission[];
  switches: Power[];
  /** For a node that moves: wherever a decision, its own or a neighbour's, shows it. */
  sightings: [kind: 'sighting', slot: number, x: number, y: number][];
}

/** The page's window of the trace, unpacked and indexed. */
export class Recording {
  readonly nodes = new Map<number, RecordedNode>();
  readonly journeys = new Map<string, Journey>();
  readonly period: number;
  private readonly transmissions: Transmission[] = [];

  private constructor(readonly data: ReplayData) {
    this.period = data.period ?? NO_WRAP;
    const nameOf = shortNames(
      data.nodes.map(([, id]) => id),
      LABEL_LETTERS,
    );
    for (const [address, id, x, y, isTraced] of data.nodes)
      this.nodes.set(address, {
        id,
        name: nameOf(id),
        home: { x, y },
        isTraced,
        decisions: [],
        transmissions: [],
        switches: [],
        sightings: [],
      });
  }

  static async open(data: ReplayData): Promise<Recording> {
    const recording = new Recording(data);
    for (const rows of await Promise.all(data.chunks.map(unpack<Row>))) for (const row of rows) recording.add(row);
    for (const journey of await unpack<Journey>(data.journeys)) recording.journeys.set(journey.message, journey);
    return recording;
  }

  node(address: number): RecordedNode {
    return this.nodes.get(address) as RecordedNode;
  }

  transmissionsIn(slot: number): Transmission[] {
    const { transmissions } = this;
    return transmissions.slice(indexUpTo(transmissions, slot - 1) + 1, indexUpTo(transmissions, slot) + 1);
  }

  isDown(address: number, slot: number): boolean {
    const { switches } = this.node(address);
    return switches[indexUpTo(switches, slot)]?.[3] === false;
  }

  /** The first that is worth a look: early in the warm-up, nodes know nobody. */
  openingTransmission(): Transmission | undefined {
    const heard = this.transmissions.filter(([, , , , , isHeard]) => isHeard);
    return heard.find(([, slot]) => slot >= this.data.warmupSlots) ?? heard[0] ?? this.transmissions[0];
  }

  /** Where the node was last seen; before that, where it is first seen; else its home. */
  positionOf(address: number, slot: number): Point {
    const { sightings, home } = this.node(address);
    if (sightings.length === 0) return home;
    const [, , x, y] = sightings[Math.max(0, indexUpTo(sightings, slot))];
    return { x: wrapCoordinate(x, this.period), y: wrapCoordinate(y, this.period) };
  }

  private add(row: Row): void {
    if (row[0] === 'power') {
      this.node(row[2]).switches.push(row);
      return;
    }
    if (row[0] === 'transmission') {
      this.transmissions.push(row);
      this.node(row[2]).transmissions.push(row);
      return;
    }
    const [, slot, node, , x, y, , , , neighbours] = row;
    this.node(node).decisions.push(row);
    if (!this.data.moves) return;
    this.see(node, slot, x, y);
    for (const [address, dx, dy] of neighbours) this.see(address, slot, x + dx, y + dy);
  }

  private see(address: number, slot: number, x: number, y: number): void {
    const { sightings } = this.node(address);
    if (sightings.at(-1)?.[1] !== slot) sightings.push(['sighting', slot, x, y]);
  }
}
