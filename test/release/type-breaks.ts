/**
 * Compares a released type with today's, and gives the paths at which a program that was written for the release would
 * no longer compile. Plain assignability cannot: it misses a lost optional key, and forbids a new fault or radio.
 */

/** What a program does with a value. */
type Use = 'reads' | 'supplies';
type Opposite<U extends Use> = U extends 'reads' ? 'supplies' : 'reads';

/** `Made` are the types whose values only wanet makes, so that a program hands back what it was given. */
export type Breaks<Old, New, U extends Use, Path extends string, Made = never, Above extends unknown[] = []> =
  IsAny<Old> extends true
    ? never
    : IsAny<New> extends true
      ? `${Path} is any`
      : true extends IsAmong<Old, Above[number]>
        ? never
        :
            | PrimitiveBreaks<Exclude<Old, object>, Exclude<New, object>, U, Path>
            | MemberBreaks<Extract<Old, object>, Extract<New, object>, U, Path, Made, [...Above, [Old]]>;

type IsAny<T> = 0 extends 1 & T ? true : false;
type IsSame<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
type IsAmong<T, Boxes> = Boxes extends [infer Other] ? IsSame<T, Other> : never;
type IsUnion<T, All = T> = T extends unknown ? ([All] extends [T] ? false : true) : never;
type Widened<T> = T extends string ? string : T extends number ? number : T extends boolean ? boolean : T;

/** A value that is read may take new names, but no new kind, such as null. */
type PrimitiveBreaks<Old, New, U extends Use, Path extends string> = U extends 'supplies'
  ? [Old] extends [New]
    ? never
    : `${Path} takes less`
  : [New, NonNullable<Old>] extends [Widened<Old>, New]
    ? never
    : `${Path} gives something else`;

/** Each member of a released union needs a counterpart. New members are welcome. */
type MemberBreaks<Old, New, U extends Use, Path extends string, Made, Above extends unknown[]> = Old extends unknown
  ? [New] extends [never]
    ? `${Path} is no object`
    : true extends IsUnion<New>
      ? true extends Fits<Old, New, U, Made, Above>
        ? never
        : `${Path} has lost or changed a member`
      : ObjectBreaks<Old, New, true extends IsAmong<Old, Made> ? 'reads' : U, Path, Made, Above>
  : never;

type Fits<Old, New, U extends Use, Made, Above extends unknown[]> = New extends unknown
  ? [Exclude<keyof Old, keyof New>] extends [never]
    ? [MemberBreaks<Old, New, U, '', Made, Above>] extends [never]
      ? true
      : false
    : false
  : never;

type Callable<Arguments extends unknown[], Result> =
  ((...list: Arguments) => Result) | (new (...list: Arguments) => Result);

type ObjectBreaks<Old, New, U extends Use, Path extends string, Made, Above extends unknown[]> =
  IsSame<Old, New> extends true
    ? never
    : [Old, New] extends [Callable<infer OldArguments, infer OldResult>, Callable<infer NewArguments, infer NewResult>]
      ?
          | ArgumentBreaks<OldArguments, NewArguments, Opposite<U>, Path, Made, Above>
          | Breaks<OldResult, NewResult, U, `${Path}()`, Made, Above>
      : [Old, New] extends [Promise<infer OldValue>, Promise<infer NewValue>]
        ? Breaks<OldValue, NewValue, U, Path, Made, Above>
        : [Old, New] extends [Iterable<infer OldItem>, Iterable<infer NewItem>]
          ? Breaks<OldItem, NewItem, U, `${Path}[]`, Made, Above> | LostKeys<Old, New, Path>
          :
              | KeyBreaks<Old, New, keyof Old & keyof New, U, Path, Made, Above>
              | LostKeys<Old, New, Path>
              | NeededKeys<Old, New, U, Path>;

type ArgumentBreaks<
  Old extends unknown[],
  New extends unknown[],
  U extends Use,
  Path extends string,
  Made,
  Above extends unknown[],
> =
  | KeyBreaks<Old, New, keyof Old & keyof New & `${number}`, U, `${Path}(…)`, Made, Above>
  | LostKeys<Old, New, `${Path}(…)`>
  | NeededKeys<Old, New, U, `${Path}(…)`>;

type KeyBreaks<
  Old,
  New,
  Key,
  U extends Use,
  Path extends string,
  Made,
  Above extends unknown[],
> = Key extends keyof Old & keyof New & string ? Breaks<Old[Key], New[Key], U, `${Path}.${Key}`, Made, Above> : never;

type LostKeys<Old, New, Path extends string> = `${Path}.${Exclude<keyof Old, keyof New> & string} is gone`;

type RequiredKeys<T, Key = keyof T> = Key extends keyof T
  ? Partial<Pick<T, Key>> extends Pick<T, Key>
    ? never
    : Key
  : never;

type NeededKeys<Old, New, U extends Use, Path extends string> = U extends 'supplies'
  ? `${Path}.${Exclude<RequiredKeys<New>, keyof Old> & string} is now needed`
  : never;
