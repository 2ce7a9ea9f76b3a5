import type { Layout } from '../../files/layouts/layout.js';
import type { LinkSchedule } from './link-schedule.js';

/** A scenario's layout at its first slot, and the ground that it stands on. */
export interface Site extends Layout {
  area: number;
  /** λ: the stated one for a Poisson layout, else nodes over area. */
  density: number;
  /** Of a listed or read layout. */
  closestDistance?: number;
  /** Nodes so far from the others that the area, density and bounds leave them out. */
  strays?: number[];
  /** Whether the area is the ground of a whole trace, whose nodes wait close together at first. */
  isCovered?: boolean;
  /** Measured links, which take the place of path loss. */
  links?: LinkSchedule;
  /** Whether the coordinates only draw those links. Nobody knows where the nodes are. */
  isGraphLayout?: boolean;
  /** The side of the torus, or NO_WRAP. */
  period: number;
  bounds: { left: number; right: number; bottom: number; top: number };
}
