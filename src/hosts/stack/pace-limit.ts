/** Work that stays just within its limit, over and over, would all but stop a run. So an emulated second has one too. */
export const LIMITS_A_SECOND = 10;

/** A call gets only the room that is left, so that it is stopped in the middle of its work, where its line is known. */
export class PaceLimit {
  #second = 0;
  #spent = 0;

  constructor(readonly mostInSecond: number) {}

  roomAt(nowUs: number): number {
    const second = Math.floor(nowUs / 1e6);
    if (second !== this.#second) [this.#second, this.#spent] = [second, 0];
    return Math.max(0, this.mostInSecond - this.#spent);
  }

  spend(work: number): void {
    this.#spent += work;
  }
}
