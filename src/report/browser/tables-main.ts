/** The script of a page that has no replay and no messages. */

import { sortTables } from './sort-tables.js';

sortTables();
