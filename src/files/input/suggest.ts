import { closest, distance } from 'fastest-levenshtein';

/** The end of an error message: the likeliest intended word, or else all the choices. */
export function suggest(word: string, choices: readonly string[]): string {
  if (choices.length === 0) return '';
  const folded = choices.map((choice) => choice.toLowerCase());
  const typed = word.toLowerCase().slice(0, 100);
  const nearest = closest(typed, folded);
  const isNear = distance(typed, nearest) <= Math.max(1, Math.ceil(nearest.length / 3));
  const guess = isNear ? nearest : folded.find((choice) => typed.length >= 3 && choice.startsWith(typed));
  if (guess !== undefined) return `Did you mean "${choices[folded.indexOf(guess)]}"?`;
  return `Choose from: ${choices.slice(0, 20).join(', ')}${choices.length > 20 ? ', …' : ''}.`;
}
