/** Work that stays just within its limit, over and over, would all but stop a run. So an emulated second has one too. */
export const LIMITS_A_SECOND = 10;

export class PaceLimit {
  #second = 0;
  #spent = 0;

  constructor(readonly mostInSecond: number) {}

  /** Adds work, and says whether this second now holds too much. */
  isPassedBy(work: number, nowUs: number): boolean {
    const second = Math.floor(nowUs / 1e6);
    this.#spent = work + (second === this.#second ? this.#spent : 0);
    this.#second = second;
    return this.#spent > this.mostInSecond;
  }
}
