/** The script of a packet radio's page. It runs in the reader's browser, and reads only what the page holds. */

import { messageOf } from '../../../errors.js';
import { EXPLORER_ELEMENT_ID } from '../../packet/data.js';
import { byId } from '../dom.js';
import { sortTables } from '../sort-tables.js';
import { type Contents, openContents } from './contents.js';
import { showLogs } from './log-panel.js';
import { MessageFinder } from './message-finder.js';
import { Timeline } from './timeline.js';

function start(contents: Contents): void {
  const { data, messages, logs } = contents;
  byId('explorer-status').hidden = true;
  byId('explorer').hidden = false;
  let finder: MessageFinder | undefined;
  const timeline = data.lanes ? new Timeline(contents, data.lanes, (name) => finder?.linkTo(name)) : undefined;
  if (messages.length > 0) finder = new MessageFinder(contents, timeline);
  timeline?.open();
  if (timeline && logs.length > 0) showLogs(contents, timeline);
}

sortTables();
byId('explorer-status').textContent = 'Unpacking the messages…';
openContents(JSON.parse(byId(EXPLORER_ELEMENT_ID).textContent))
  .then(start)
  .catch((error) => {
    byId('explorer-status').textContent = `This browser cannot show the messages: ${messageOf(error)}`;
    throw error;
  });
