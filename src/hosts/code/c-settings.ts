import { z } from 'zod';

const paths = z.array(z.string().min(1)).max(1000);

/** A scenario may be someone else's, so its flags can name no file, plug-in or program. */
const COMPILER_FLAG =
  /^-(O[0-3sz]|w|g|pedantic(-errors)?|std=[\w+]+|[DU]\w.*|W[\w+=#-]+|(?!f(pass-)?plugin|fuse-ld|fprofile|fmodule|fsave|ftime|fcrash|fproc|mllvm|module)[fm][\w+-]+(=[\w,-]+)?)$/;
const LINKER_FLAG =
  /^(-lm|(-Wl,)?(--(wrap|undefined|export)[=,]\w+|--(no-)?(gc-sections|fatal-warnings)|--allow-multiple-definition|-z[, ]stack-size=\d+))$/;

const flags = (pattern: RegExp, message: string) => z.array(z.string().regex(pattern, message)).max(1000).optional();

export const cSettingsSchema = z.strictObject({
  sources: paths.optional().describe('More C and C++ files to link; each may be a glob'),
  include: paths.optional().describe('Folders to search for headers; each may be a glob'),
  preinclude: paths.optional().describe('Headers to read before each source'),
  defines: z
    .record(z.string(), z.union([z.string(), z.number(), z.boolean()]))
    .refine((defines) => Object.keys(defines).every((name) => /^[A-Za-z_]\w*$/.test(name)), {
      message: 'each name must be a C identifier',
    })
    .optional()
    .describe('Macros; true is 1 and false is 0'),
  flags: flags(
    COMPILER_FLAG,
    'must be one -O, -std, -W, -f, -m, -D or -U flag that names no file. Folders go in include, and headers in preinclude',
  ).describe("The compiler's flags, one a string"),
  linkFlags: flags(
    LINKER_FLAG,
    'must be --wrap=NAME, --undefined=NAME, --export=NAME, --[no-]gc-sections, --[no-]fatal-warnings, --allow-multiple-definition, -z stack-size=BYTES or -lm',
  ).describe("The linker's flags, one a string"),
  emulateCasts: z.boolean().optional().describe('Let calls through a function pointer of another type work'),
  sanitize: z.boolean().optional().describe('Stop at a bad access to memory, or at undefined arithmetic'),
  timeoutSeconds: z
    .number()
    .min(0.001)
    .max(1e6)
    .optional()
    .describe('How long one step of the build may take; left out, 120'),
});

export type CSettings = z.infer<typeof cSettingsSchema>;

/** A group's settings over those of `routing.c`: macros one by one, and every other key whole. */
export function overlaid(base: CSettings | undefined, own: CSettings | undefined): CSettings | undefined {
  return base && own ? { ...base, ...own, defines: { ...base.defines, ...own.defines } } : (own ?? base);
}

/** `linkFlags`, as a compiler passes them on. */
export function linkArgsOf({ linkFlags = [] }: CSettings): string[] {
  return linkFlags.map((flag) => `-Wl,${flag.replace(/^-Wl,/, '').replace(' ', ',')}`);
}
