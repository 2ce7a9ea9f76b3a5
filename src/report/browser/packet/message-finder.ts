import type { MessageStep } from '../../../measure/trace/message-story.js';
import { fixed, NOTHING, plural, whole } from '../../format.js';
import type { ExplainedMessage } from '../../packet/answer.js';
import { describeStep, FATES, nameOf } from '../../packet/words.js';
import { action, byId, type Child, element, fill } from '../dom.js';
import { type Contents, listOf, rowOf } from './contents.js';
import { MessageMap } from './message-map.js';
import type { Timeline } from './timeline.js';

const ALL_UNDELIVERED = '';
const MAX_LANES = 6;

const labelOf = (fate: ExplainedMessage['fate']): string =>
  fate === 'delivered' ? fate : fate === 'unknown' ? 'not seen to arrive' : FATES[fate].label;
const nameOrNothing = (id: string | null = null): string => (id === null ? NOTHING : nameOf(id));

/** The list of messages, and the answer for the chosen one. */
export class MessageFinder {
  private readonly fateChoice = byId<HTMLSelectElement>('fate-choice');
  private readonly search = byId<HTMLInputElement>('message-search');
  private readonly map: MessageMap;
  private readonly messages: ExplainedMessage[];
  private readonly rows = new Map<ExplainedMessage, HTMLElement>();

  constructor(
    private readonly contents: Contents,
    private readonly timeline: Timeline | undefined,
  ) {
    this.messages = contents.messages.toSorted((a, b) => (a.bornSeconds ?? 0) - (b.bornSeconds ?? 0));
    this.map = new MessageMap(contents, (id) => {
      this.search.value = id;
      this.list();
    });
    const countOf = (choice: string): number => this.messages.filter((message) => hasFate(message, choice)).length;
    const fates = [...new Set(this.messages.map(({ fate }) => fate))].sort((a, b) => countOf(b) - countOf(a));
    const option = (value: string, label: string): Child =>
      countOf(value) > 0 && element('option', { value }, `${label} (${whole(countOf(value))})`);
    fill(
      this.fateChoice,
      option(ALL_UNDELIVERED, 'all undelivered'),
      fates.map((fate) => option(fate, labelOf(fate))),
    );
    for (const control of [this.fateChoice, this.search]) control.addEventListener('input', () => this.list());
    this.list();
  }

  /** Undefined if the page does not hold the message. */
  linkTo(name: string): HTMLElement | undefined {
    const message = this.messages.find(({ message }) => message === name);
    return (
      message &&
      action(name, () => {
        this.choose(message);
        byId('message-list').scrollIntoView({ block: 'center' });
      })
    );
  }

  private list(): void {
    const wanted = this.search.value;
    const listed = this.messages.filter((candidate) => {
      const { message, source, last } = candidate;
      const isFound = wanted === '' || wanted === source || wanted === last?.node;
      return wanted === message || (isFound && hasFate(candidate, this.fateChoice.value));
    });
    this.rows.clear();
    const headings = ['Message', 'From', 'To', 'Made (s)', 'Last at', 'Fate'];
    fill(
      byId('message-list'),
      listOf('message', headings, listed, (message) => {
        const { source, destination, bornSeconds, last, fate } = message;
        const name = element('button', { class: 'plain' }, message.message);
        const ends = [source, destination].map((id) => nameOrNothing(id));
        const row = rowOf([name, ...ends, fixed(bornSeconds, 3), nameOrNothing(last?.node), labelOf(fate)]);
        row.addEventListener('click', () => this.choose(message));
        this.rows.set(message, row);
        return row;
      }),
    );
    this.choose(listed.find(({ steps }) => steps.some(({ event }) => event === 'sent')) ?? listed[0]);
  }

  private choose(message: ExplainedMessage | undefined): void {
    for (const [other, row] of this.rows) row.classList.toggle('chosen', other === message);
    this.map.draw(message);
    fill(byId('message-answer'), message && this.answerTo(message));
    const last = message?.steps.findLast(({ node }) => node === message.last?.node);
    if (message && last) this.timeline?.show(nodesAround(message, last), last.slot);
  }

  private answerTo(message: ExplainedMessage): Child {
    const { source, destination, fate, answer, steps, omittedFrames } = message;
    const stepRow = (step: MessageStep): HTMLElement => {
      const time = fixed(step.slot * this.contents.data.slotSeconds, 6);
      const link = this.timeline?.linkTo(time, nodesAround(message, step), step.slot);
      const hasFailed = step.event === 'dropped' || (step.event === 'sent' && !step.arrivals.some(isReceived));
      return rowOf([link ?? time, nameOf(step.node), ...describeStep(step)], hasFailed ? 'failed' : '');
    };
    return [
      element('h3', {}, `Message ${message.message}, from ${nameOrNothing(source)} to ${nameOrNothing(destination)}`),
      element('p', { class: `answer ${fate}` }, answer.join(' ')),
      steps.length > 0 && listOf('step', ['Time (s)', 'Node', 'What', 'Outcome'], steps, stepRow),
      omittedFrames > 0 &&
        element(
          'p',
          { class: 'more' },
          `${plural(omittedFrames, 'more frame')} did not fit: wanet trace DIR --message ${message.message}`,
        ),
    ];
  }
}

const isReceived = ({ outcome }: { outcome: string }): boolean => outcome === 'received';

function hasFate({ fate }: ExplainedMessage, choice: string): boolean {
  return choice === ALL_UNDELIVERED ? fate !== 'delivered' : fate === choice;
}

/** The step's node, those that sent the message to it, and those that its frames were for. */
function nodesAround({ steps }: ExplainedMessage, { node }: MessageStep): string[] {
  const frames = steps.filter((step) => step.event === 'sent');
  const before = frames.find(({ arrivals }) =>
    arrivals.some((arrival) => arrival.node === node && isReceived(arrival)),
  );
  const after = frames.flatMap((frame) => (frame.node === node ? frame.arrivals.map(({ node }) => node) : []));
  return [...new Set([before?.node ?? node, node, ...after])].slice(0, MAX_LANES);
}
