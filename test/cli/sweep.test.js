import test from 'ava';
import { workspace } from '../study/sweep/workspace.js';
import { wanet } from '../support/warm-cli.js';

test('prints a row a grid point, with the paired change between agents', async (t) => {
  const { file } = workspace(t);
  const { code, stdout, stderr } = await wanet(['sweep', file, '--vary', 'routing.agent=nbo,nn', '--workers', '0']);
  t.is(code, 0);
  t.regex(stdout, /^routing\.agent +runs +adorp .* against nbo.*\nnbo +5 +0\.\d+ .*\nnn +5 .*% to .*%\n$/);
  t.regex(stderr, /Nothing was saved/);
});

for (const [flags, message] of [
  [['--vary', 'mac.pTx=0.1,', '0.2'], /takes one file/],
  [['--shard', '1/3'], /needs a folder/],
  [['--precision', '5'], /such as 1%/],
  [['--merge', '--runs', '3'], /takes the study from the folders/],
  [['--queue', 'localhost:6379'], /starts with neither redis:/],
]) {
  test(`${flags.join(' ')} is bad usage`, async (t) => {
    const { code, stdout, stderr } = await wanet(['sweep', workspace(t).file, ...flags]);
    t.deepEqual([code, stdout], [2, '']);
    t.regex(stderr, message);
  });
}
