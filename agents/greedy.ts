import { type Agent, HOLD } from 'wanet/agent';

/** Greedy geographic routing (Finn): the neighbour nearest to the destination, if it is nearer than this node. */
const greedy: Agent = {
  name: 'greedy',
  create: () => ({
    route(view, message) {
      const [dx, dy] = [message.x - view.x, message.y - view.y];
      let [relay, least] = [HOLD, dx ** 2 + dy ** 2];
      for (let index = 0; index < view.count; index++) {
        if (view.address[index] === message.destination) return index;
        const left = (dx - view.dx[index]) ** 2 + (dy - view.dy[index]) ** 2;
        if (left < least) [relay, least] = [index, left];
      }
      return relay;
    },
  }),
};

export default greedy;
