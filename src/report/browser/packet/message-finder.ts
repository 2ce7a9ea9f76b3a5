import type { MessageStep } from '../../../measure/trace/message-story.js';
import { fixed, NOTHING, plural, whole } from '../../format.js';
import type { ExplainedMessage } from '../../packet/answer.js';
import { describeStep, FATES, UNHEARD_LABEL } from '../../packet/words.js';
import { action, byId, type Child, element, fill } from '../dom.js';
import { keep, opening } from '../fragment.js';
import { type Contents, isFound, listOf, rowOf } from './contents.js';
import { MessageMap } from './message-map.js';
import type { Timeline } from './timeline.js';

const ALL_UNDELIVERED = '';
const ANY_FATE = 'any';
const MAX_LANES = 6;

const labelOf = (fate: ExplainedMessage['fate']): string =>
  fate === 'delivered' ? fate : fate === 'unknown' ? 'not seen to arrive' : FATES[fate].label;

/** The list of messages, and the answer for the chosen one. */
export class MessageFinder {
  private readonly fateChoice = byId<HTMLSelectElement>('fate-choice');
  private readonly search = byId<HTMLInputElement>('message-search');
  private readonly map: MessageMap;
  private readonly messages: ExplainedMessage[];
  private readonly rows = new Map<ExplainedMessage, HTMLElement>();
  /** The node that was clicked, until the reader types. */
  private node: string | undefined;

  constructor(
    private readonly contents: Contents,
    private readonly timeline: Timeline | undefined,
  ) {
    this.messages = contents.messages.toSorted((a, b) => (a.bornSeconds ?? 0) - (b.bornSeconds ?? 0));
    this.map = new MessageMap(contents, (id) => {
      this.node = id;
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
      option(ANY_FATE, 'any fate'),
    );
    this.fateChoice.addEventListener('input', () => this.list());
    this.search.addEventListener('input', () => {
      this.node = undefined;
      this.list();
    });
    const fate = opening.get('fate');
    if (fate && countOf(fate) > 0) this.fateChoice.value = fate;
    this.node = contents.byId.get(opening.get('node') ?? '')?.id;
    this.search.value = this.node ?? opening.get('find') ?? '';
    this.list(this.messages.find(({ message }) => message === opening.get('message')));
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

  private readonly nameOf = (id: string | null = null): string => (id === null ? NOTHING : this.contents.nameOf(id));

  private cellsOf({ source, destination, bornSeconds, last, fate, isUnheard }: ExplainedMessage): string[] {
    const [from, at, to] = [source, last?.node, destination].map(this.nameOf);
    return [from, isUnheard ? UNHEARD_LABEL : labelOf(fate), at, to, fixed(bornSeconds, 3)];
  }

  /** Of any fate. A message's whole name finds only it. */
  private found(): ExplainedMessage[] {
    const { node, messages } = this;
    const typed = this.search.value;
    const idsOf = ({ source, destination, last }: ExplainedMessage) => [source, destination, last?.node];
    if (node !== undefined)
      return messages.filter((one) => idsOf(one).includes(node) || one.steps.some((step) => step.node === node));
    const named = messages.filter(({ message }) => message === typed.trim());
    if (named.length > 0) return named;
    return messages.filter((one) => isFound(typed, [one.message, ...idsOf(one), ...this.cellsOf(one)]));
  }

  private list(chosen?: ExplainedMessage): void {
    const { node, fateChoice, search } = this;
    const found = this.found();
    const ofFate = found.filter((message) => hasFate(message, fateChoice.value));
    const listed = ofFate.length > 0 ? ofFate : found;
    fill(byId('list-note'), search.value !== '' && this.noteOn(found.length, ofFate.length));
    keep({ fate: fateChoice.value, node, find: node === undefined ? search.value : undefined });
    this.rows.clear();
    fill(
      byId('message-list'),
      listOf('message', ['Message', 'From', 'Fate', 'Last at', 'To', 'Made (s)'], listed, (message) => {
        const row = rowOf([element('button', { class: 'plain' }, message.message), ...this.cellsOf(message)]);
        row.addEventListener('click', () => this.choose(message));
        this.rows.set(message, row);
        return row;
      }),
    );
    const isOwn = ({ source }: ExplainedMessage): boolean => source === node;
    const wasSent = ({ steps }: ExplainedMessage): boolean => steps.some(({ event }) => event === 'sent');
    this.choose(chosen ?? listed.find(isOwn) ?? listed.find(wasSent) ?? listed[0]);
  }

  /** What the choice of fate does to a search. */
  private noteOn(foundCount: number, ofFateCount: number): Child {
    const fate = this.fateChoice.selectedOptions[0].text.replace(/ \(.*/, '');
    if (foundCount === 0)
      return 'The page holds only some messages. For those of a node: wanet report DIR --nodes NAME';
    if (ofFateCount === 0) return `None is under “${fate}”, so these are of any fate.`;
    const widen = action('Show them too', () => {
      this.fateChoice.value = ANY_FATE;
      this.list();
    });
    return foundCount > ofFateCount && [`“${fate}” leaves out ${whole(foundCount - ofFateCount)} more. `, widen];
  }

  private choose(message: ExplainedMessage | undefined): void {
    for (const [other, row] of this.rows) row.classList.toggle('chosen', other === message);
    keep({ message: message?.message });
    this.map.draw(message);
    fill(byId('message-answer'), message && this.answerTo(message));
    const subject = this.node ?? message?.last?.node;
    if (subject === undefined) return;
    const step = message?.steps.findLast(({ node }) => node === subject);
    const lastSlot = message?.last ? Math.round(message.last.seconds / this.contents.data.slotSeconds) : undefined;
    this.timeline?.show(message && step ? nodesAround(message, step) : [subject], step?.slot ?? lastSlot, subject);
  }

  private answerTo(message: ExplainedMessage): Child {
    const { source, destination, fate, answer, steps, omittedFrames } = message;
    const stepRow = (step: MessageStep): HTMLElement => {
      const time = fixed(step.slot * this.contents.data.slotSeconds, 6);
      const link = this.timeline?.linkTo(time, nodesAround(message, step), step.slot);
      const hasFailed = step.event === 'dropped' || (step.event === 'sent' && !step.arrivals.some(isReceived));
      return rowOf(
        [link ?? time, this.nameOf(step.node), ...describeStep(step, this.nameOf)],
        hasFailed ? 'failed' : '',
      );
    };
    return [
      element('h3', {}, `Message ${message.message}, from ${source ?? NOTHING} to ${destination ?? NOTHING}`),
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
  if (choice === ALL_UNDELIVERED) return fate !== 'delivered' && fate !== 'unknown';
  return choice === ANY_FATE || fate === choice;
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
