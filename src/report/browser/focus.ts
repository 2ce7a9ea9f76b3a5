/** What the reader is looking at. The whole replay is drawn from this. */
export interface Focus {
  slot: number;
  node?: number;
  message?: string;
}

export type Refocus = (change: Partial<Focus>) => void;
