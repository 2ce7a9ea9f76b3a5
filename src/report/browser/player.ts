import { whole } from '../format.js';
import type { ReplayData } from '../replay/data.js';
import { byId } from './dom.js';
import type { Refocus } from './focus.js';

/** Play, step and scrub. */
export class Player {
  private readonly scrub = byId<HTMLInputElement>('scrub');
  private readonly button = byId('play');
  private frame: number | undefined;
  private slot = 0;

  constructor(
    private readonly data: ReplayData,
    private readonly refocus: Refocus,
  ) {
    this.button.addEventListener('click', () => (this.frame === undefined ? this.play() : this.pause()));
    byId('step-back').addEventListener('click', () => this.goTo(this.slot - 1));
    byId('step-on').addEventListener('click', () => this.goTo(this.slot + 1));
    this.scrub.addEventListener('input', () => this.goTo(this.scrub.valueAsNumber));
    addEventListener('keydown', ({ key, target, altKey, metaKey }) => {
      const hasOwnArrows = target instanceof Element && target.closest('input, select, .scroll');
      const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
      if (step && !hasOwnArrows && !altKey && !metaKey) this.goTo(this.slot + step);
    });
  }

  show(slot: number): void {
    const { warmupSlots, slotSeconds, firstSlot, lastSlot } = this.data;
    this.slot = slot;
    this.scrub.valueAsNumber = slot;
    const time = slot < warmupSlots ? 'warm-up' : `${Number((slot * slotSeconds).toPrecision(9))} s`;
    byId('clock').textContent = `Slot ${whole(slot)} · ${time}`;
    byId<HTMLButtonElement>('step-back').disabled = slot === firstSlot;
    byId<HTMLButtonElement>('step-on').disabled = slot === lastSlot;
  }

  pause(): void {
    if (this.frame !== undefined) cancelAnimationFrame(this.frame);
    this.frame = undefined;
    this.button.textContent = 'Play';
  }

  private goTo(slot: number): void {
    this.pause();
    this.refocus({ slot: Math.min(this.data.lastSlot, Math.max(this.data.firstSlot, slot)) });
  }

  /** It keeps to the clock, and skips slots that it has no time to draw. */
  private play(): void {
    const { firstSlot, lastSlot } = this.data;
    if (this.slot === lastSlot) this.refocus({ slot: firstSlot });
    let [lastTime, owedSlots] = [performance.now(), 0];
    const advance = (): void => {
      const now = performance.now();
      owedSlots += Math.min(1, (now - lastTime) / 1000) * Number(byId<HTMLSelectElement>('speed').value);
      lastTime = now;
      if (owedSlots >= 1) this.refocus({ slot: Math.min(lastSlot, this.slot + Math.floor(owedSlots)) });
      owedSlots %= 1;
      if (this.slot === lastSlot) this.pause();
      else this.frame = requestAnimationFrame(advance);
    };
    this.button.textContent = 'Pause';
    this.frame = requestAnimationFrame(advance);
  }
}
