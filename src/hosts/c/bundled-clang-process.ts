/** The process that runs @yowasp/clang. It answers each job with a Compilation, and ends with its channel. */

import { commands, Exit, type Tree } from '@yowasp/clang';
import type { Compilation, Job } from './compiler.js';

const OUTPUT = 'agent.wasm';
const PATH_ARGUMENT = /^(-I)?((?:\/|[A-Za-z]:\\).*)/;

/** This clang is WebAssembly itself, and sees only a tree in memory, whose /tmp and /usr are its own. */
const TREE_ROOT = 'wanet-files';

/** The tree has no "..", but clang resolves that itself in a folder that is mapped, even onto itself. */
const OVERLAY = JSON.stringify({
  version: 0,
  roots: [{ type: 'directory-remap', name: `/${TREE_ROOT}`, 'external-contents': `/${TREE_ROOT}` }],
});

process.on('message', async (job: Job) => process.send?.(await compile(job)));

async function compile({ args, files, objects = [] }: Job): Promise<Compilation> {
  const chunks: Uint8Array[] = [];
  const stderr = (bytes: Uint8Array | null): void => void (bytes && chunks.push(bytes.slice()));
  const messages = (): string => Buffer.concat(chunks).toString().replaceAll(`/${TREE_ROOT}`, '').trimEnd();
  const moved = args.map((arg) => arg.replace(PATH_ARGUMENT, (_, flag = '', path) => flag + inTree(path)));
  try {
    const named = Object.fromEntries(objects.map((object, index) => [`${index}.o`, object]));
    const inputs =
      objects.length > 0 ? Object.keys(named) : ['-ivfsoverlay', '/overlay', `-ffile-prefix-map=/${TREE_ROOT}/=/`];
    const words = [...inputs, ...moved, '-o', OUTPUT];
    const output = (await commands.clang(words, { ...treeOf(files), ...named }, { stderr, decodeASCII: false }))?.[
      OUTPUT
    ];
    return { bytes: output instanceof Uint8Array ? new Uint8Array(output) : undefined, messages: messages() };
  } catch (error) {
    return { messages: error instanceof Exit ? messages() : String(error) };
  }
}

function inTree(path: string): string {
  return `/${TREE_ROOT}/${path.split(/[/\\]/).filter(Boolean).join('/')}`;
}

function treeOf(files: ReadonlyMap<string, Uint8Array>): Tree {
  const root: Tree = { overlay: OVERLAY };
  for (const [path, content] of files) {
    const names = inTree(path).split('/').slice(1);
    let folder = root;
    for (const name of names.slice(0, -1)) {
      if (!Object.hasOwn(folder, name)) folder[name] = {};
      folder = folder[name] as Tree;
    }
    folder[names[names.length - 1]] = content;
  }
  return root;
}
