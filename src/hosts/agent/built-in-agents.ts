import arrival from '../../../agents/arrival.js';
import arrivalBlind from '../../../agents/arrival-blind.js';
import arrivalLearned from '../../../agents/arrival-learned.js';
import bo from '../../../agents/bo.js';
import goodput from '../../../agents/goodput.js';
import goodputBlind from '../../../agents/goodput-blind.js';
import greedy from '../../../agents/greedy.js';
import nbo from '../../../agents/nbo.js';
import nboAged from '../../../agents/nbo-aged.js';
import nboAuto from '../../../agents/nbo-auto.js';
import nboLearned from '../../../agents/nbo-learned.js';
import nn from '../../../agents/nn.js';
import nso from '../../../agents/nso.js';
import nsoAged from '../../../agents/nso-aged.js';
import nsoMeasured from '../../../agents/nso-measured.js';
import so from '../../../agents/so.js';
import soAged from '../../../agents/so-aged.js';
import soSampled from '../../../agents/so-sampled.js';
import threshold from '../../../agents/threshold.js';
import type { Agent } from '../../contracts/agent/agent.js';

const agents = [
  so,
  soSampled,
  bo,
  nso,
  nbo,
  threshold,
  nn,
  soAged,
  nsoAged,
  nboAged,
  nboLearned,
  nboAuto,
  nsoMeasured,
  greedy,
  arrival,
  arrivalBlind,
  arrivalLearned,
  goodput,
  goodputBlind,
];

export const BUILT_IN_AGENTS: ReadonlyMap<string, Agent> = new Map(agents.map((agent) => [agent.name, agent]));
