import { InputError } from '../../errors.js';

export type Path = readonly PropertyKey[];

/** Says where the value at a path came from, such as `lab.yaml:12`. */
type Locator = (path: Path) => string;

/** A value's place in a user's input, for errors and warnings. */
export class Place {
  constructor(
    readonly locate: Locator,
    private readonly path: Path = [],
  ) {}

  at(...keys: PropertyKey[]): Place {
    return new Place(this.locate, [...this.path, ...keys]);
  }

  describe(cause: string): string {
    return [this.locate(this.path), this.path.map(String).join('.'), cause].filter(Boolean).join(': ');
  }

  error(cause: string): InputError {
    return new InputError(this.describe(cause));
  }
}

/** The line of the value or, if the file lacks it, of the nearest section around it. */
export function placeInFile(file: string, lineOf: (path: Path) => number | undefined): Place {
  return new Place((path) => {
    for (let depth = path.length; depth > 0; depth--) {
      const line = lineOf(path.slice(0, depth));
      if (line !== undefined) return `${file}:${line}`;
    }
    return file;
  });
}
