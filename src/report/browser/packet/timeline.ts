import { fixed, ticksBetween } from '../../format.js';
import type { ExplorerData } from '../../packet/data.js';
import { clockOf, durationOf, OUTCOMES } from '../../packet/words.js';
import { action, byId, type Child, element, fill, shape } from '../dom.js';
import { keep, opening, openingNumber } from '../fragment.js';
import { type Contents, type KnownNode, listOf, rowOf } from './contents.js';
import { drawLane, framesIn, kindOf, LANE_PIXELS, type LaneFrame, type TimeView } from './lane.js';

const LETTER_PIXELS = 7.7;
const AXIS_PIXELS = 36;
const TICK_PIXELS = 110;
const LEAST_SLOTS = 20;
/** A close view is this many of the longest frames wide. */
const CLOSE_FRAMES = 16;
const OPENING_LANES = 4;
const MAX_LANES = 24;

const contentOf = ([, , , , holds]: LaneFrame): string => holds || 'control';

/** The radios of chosen nodes over time, and a list of the frames in sight. */
export class Timeline {
  nodes: KnownNode[] = [];
  view: TimeView;
  onChange?: () => void;
  private readonly svg = byId<SVGSVGElement>('lanes');
  private readonly note = byId('timeline-note');
  private readonly closeSlots: number;
  private moment: number | undefined;

  constructor(
    private readonly contents: Contents,
    private readonly whole: NonNullable<ExplorerData['lanes']>,
    private readonly linkToMessage: (name: string) => HTMLElement | undefined,
  ) {
    const traced = [...contents.byId.values()].filter(({ lane }) => lane);
    const longest = traced.flatMap(({ lane }) => lane?.frames ?? []).reduce((most, row) => Math.max(most, row[3]), 0);
    this.closeSlots = CLOSE_FRAMES * (longest || LEAST_SLOTS);
    this.view = { fromSlot: whole.firstSlot, untilSlot: whole.lastSlot + 1, widthPixels: 0 };
    const busyness = ({ lane }: KnownNode): number => lane?.frames.length ?? 0;
    this.nodes = traced.toSorted((a, b) => busyness(b) - busyness(a)).slice(0, OPENING_LANES);
    fill(
      byId('lane-ids'),
      traced.map(({ id }) => element('option', { value: id })),
    );
    this.listen();
  }

  /** As the address has it, or else as it stands. */
  open(): void {
    const [from, slots] = ['from', 'slots'].map(openingNumber);
    if (from !== undefined && slots !== undefined) {
      this.nodes = this.withLanes(opening.getAll('lane')).slice(0, MAX_LANES);
      this.moment = openingNumber('slot');
      this.moveTo(from, Math.max(LEAST_SLOTS, slots));
    } else this.draw();
  }

  /** Closes in on that moment of those nodes. It says so if the page lacks the moment, or the `subject` among them. */
  show(ids: string[], slot?: number, subject = ids[0]): void {
    const { firstSlot, lastSlot } = this.whole;
    const timeOf = (at: number): string => clockOf(at * this.contents.data.slotSeconds);
    const isOutside = slot !== undefined && (slot < firstSlot || slot > lastSlot);
    this.nodes = this.withLanes(ids);
    this.note.textContent = [
      this.withLanes([subject]).length === 0 &&
        `The page has no timeline of ${this.contents.nameOf(subject)}: trace that node, and name it in --nodes.`,
      isOutside &&
        `That moment, ${timeOf(slot)}, is outside the timeline’s ${timeOf(firstSlot)} to ${timeOf(lastSlot)}.`,
    ]
      .filter(Boolean)
      .join(' ');
    this.note.hidden = !this.note.textContent;
    this.moment = undefined;
    if (slot === undefined || isOutside) this.moveTo(0, Number.POSITIVE_INFINITY);
    else this.closeIn(slot, this.closeSlots);
  }

  linkTo(text: string, ids: string[], slot: number): HTMLElement | undefined {
    if (!this.holds(ids, slot)) return undefined;
    return action(text, () => {
      this.show(ids, slot);
      this.svg.scrollIntoView({ block: 'center' });
    });
  }

  private holds(ids: string[], slot: number): boolean {
    return slot >= this.whole.firstSlot && slot <= this.whole.lastSlot && this.withLanes(ids).length > 0;
  }

  private withLanes(ids: string[]): KnownNode[] {
    return ids.flatMap((id) => this.contents.byId.get(id) ?? []).filter(({ lane }) => lane);
  }

  private get labelPixels(): number {
    return 14 + LETTER_PIXELS * Math.max(3, ...this.nodes.map(({ id }) => this.contents.labelOf(id).length));
  }

  private get slots(): number {
    return this.view.untilSlot - this.view.fromSlot;
  }

  private listen(): void {
    const { svg } = this;
    const choice = byId<HTMLInputElement>('lane-choice');
    choice.addEventListener('change', () => {
      const inAnyCase = [...this.contents.byId.keys()].filter((id) => id.toLowerCase() === choice.value.toLowerCase());
      const added = this.withLanes(inAnyCase.includes(choice.value) ? [choice.value] : inAnyCase);
      choice.setCustomValidity(added.length > 0 || choice.value === '' ? '' : 'The page has no timeline of this node.');
      if (!choice.reportValidity()) return;
      this.nodes = [...new Set([...this.nodes, ...added])].slice(-MAX_LANES);
      choice.value = '';
      this.draw();
    });
    const shareAt = ({ clientX }: MouseEvent): number =>
      (clientX - svg.getBoundingClientRect().left - this.labelPixels) / this.view.widthPixels;
    byId('time-in').addEventListener('click', () => this.zoomBy(3));
    byId('time-out').addEventListener('click', () => this.zoomBy(1 / 3));
    byId('time-all').addEventListener('click', () => this.moveTo(0, Number.POSITIVE_INFINITY));
    byId('earlier-frame').addEventListener('click', () => this.stepToFrame(-1));
    byId('later-frame').addEventListener('click', () => this.stepToFrame(1));
    svg.addEventListener('dblclick', (event) => this.zoomBy(4, shareAt(event)));
    svg.addEventListener('wheel', (event) => {
      if (!event.ctrlKey) return;
      event.preventDefault();
      this.zoomBy(2 ** (-event.deltaY / 150), shareAt(event));
    });
    svg.addEventListener('pointerdown', ({ pointerId }) => svg.setPointerCapture(pointerId));
    svg.addEventListener('pointermove', ({ buttons, movementX }) => {
      if (buttons === 1) this.moveTo(this.view.fromSlot - (movementX * this.slots) / this.view.widthPixels, this.slots);
    });
    addEventListener('resize', () => this.draw());
  }

  /** `share` is how far across the view the point is that stays put. */
  private zoomBy(factor: number, share = 0.5): void {
    const slots = Math.max(LEAST_SLOTS, this.slots / factor);
    this.moveTo(this.view.fromSlot + share * (this.slots - slots), slots);
  }

  /** To the next frame from the marked moment if that is in sight, and else from the middle. */
  private stepToFrame(direction: number): void {
    const { moment = Number.NaN, view } = this;
    const now = moment >= view.fromSlot && moment <= view.untilSlot ? moment : view.fromSlot + this.slots / 2;
    const gaps = this.nodes.flatMap(({ lane }) => lane?.frames.map(([, slot]) => direction * (slot - now)) ?? []);
    const gap = gaps.reduce((least, gap) => (gap > 0 && gap < least ? gap : least), Number.POSITIVE_INFINITY);
    if (Number.isFinite(gap)) this.closeIn(Math.round(now + direction * gap), Math.min(this.slots, this.closeSlots));
  }

  private closeIn(slot: number, slots: number): void {
    this.moment = slot;
    this.moveTo(slot - 0.6 * slots, slots);
  }

  private moveTo(start: number, wantedSlots: number): void {
    const { firstSlot, lastSlot } = this.whole;
    const slots = Math.min(wantedSlots, lastSlot + 1 - firstSlot);
    const fromSlot = Math.min(lastSlot + 1 - slots, Math.max(firstSlot, start));
    this.view = { ...this.view, fromSlot, untilSlot: fromSlot + slots };
    this.draw();
  }

  draw(): void {
    const { svg, nodes, view } = this;
    view.widthPixels = Math.max(100, svg.clientWidth - this.labelPixels - 4);
    const height = nodes.length * LANE_PIXELS;
    const lanes = nodes.map((node, index) =>
      shape(
        'g',
        { transform: `translate(0 ${index * LANE_PIXELS})`, 'data-id': node.id },
        shape('text', { class: 'name', x: -8, y: 19, 'text-anchor': 'end' }, this.contents.labelOf(node.id)),
        drawLane(node, view, (row) => `${contentOf(row)} → ${this.peerOf(row)}`),
      ),
    );
    svg.setAttribute('height', String(height + AXIS_PIXELS));
    fill(
      svg,
      shape('g', { transform: `translate(${this.labelPixels} 0)` }, this.axis(height), lanes, this.mark(height)),
    );
    const chip = (node: KnownNode): HTMLElement => {
      const button = element(
        'button',
        { title: 'Take this node off the timeline' },
        `${this.contents.nameOf(node.id)} ×`,
      );
      button.addEventListener('click', () => {
        this.nodes = nodes.filter((other) => other !== node);
        this.draw();
      });
      return button;
    };
    fill(byId('lane-chips'), nodes.map(chip));
    const frames = nodes.flatMap((node) => framesIn(node, view)).sort((a, b) => a[1] - b[1] || (a[0] > b[0] ? -1 : 1));
    const headings = ['Start (s)', 'Length', 'Node', 'Frame', 'Holds', 'Outcome'];
    fill(
      byId('frame-list'),
      listOf('frame', headings, frames, (row) => this.frameRow(row)),
    );
    keep({
      lane: nodes.map(({ id }) => id),
      from: Math.round(view.fromSlot),
      slots: Math.round(this.slots),
      slot: this.moment,
    });
    this.onChange?.();
  }

  private pixelAt(slot: number): number {
    return ((slot - this.view.fromSlot) / this.slots) * this.view.widthPixels;
  }

  private axis(height: number): Child {
    const { slotSeconds } = this.contents.data;
    const { fromSlot, untilSlot, widthPixels } = this.view;
    const ticks = ticksBetween(fromSlot * slotSeconds, untilSlot * slotSeconds, Math.max(2, widthPixels / TICK_PIXELS));
    const label = (x: number, y: number, text: string): SVGElement =>
      shape('text', { x, y, 'text-anchor': x > widthPixels - 25 ? 'end' : 'middle' }, text);
    return [
      ticks.map((seconds) => {
        const x = this.pixelAt(seconds / slotSeconds);
        return [shape('path', { class: 'grid', d: `M${x} 0v${height + 2}` }), label(x, height + 14, String(seconds))];
      }),
      label(widthPixels / 2, height + 31, `Time (s); ${durationOf(this.slots * slotSeconds)} in sight`),
    ];
  }

  private mark(height: number): Child {
    const x = this.pixelAt(this.moment ?? Number.NaN);
    return x >= 0 && x <= this.view.widthPixels && shape('path', { class: 'moment', d: `M${x} 0v${height}` });
  }

  private peerOf([, , , , , peer]: LaneFrame): string {
    return peer === null ? 'all' : this.nameAt(peer);
  }

  private nameAt(address: number): string {
    return this.contents.nameOf(this.contents.byAddress.get(address)?.id ?? `#${address}`);
  }

  private frameRow(row: LaneFrame): HTMLElement {
    const { slotSeconds } = this.contents.data;
    const [, slot, node, slots, holds] = row;
    const [what, outcome] =
      row[0] === 'frame'
        ? [`sends ${row[6]} bytes to ${this.peerOf(row)}${row[7] && ` on ${row[7]}`}`, '']
        : [
            `from ${this.peerOf(row)}`,
            `${OUTCOMES[row[6]].label}${row[7] === null ? '' : ` at ${fixed(row[7], 1)} dBm`}`,
          ];
    const start = action(fixed(slot * slotSeconds, 6), () => this.closeIn(slot, Math.min(this.slots, this.closeSlots)));
    const content = this.linkToMessage(holds) ?? contentOf(row);
    const cells = [start, durationOf(slots * slotSeconds), this.nameAt(node), what, content, outcome];
    return rowOf(cells, kindOf(row) === 'lost' ? 'failed' : '');
  }
}
