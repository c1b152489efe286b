/** Matches a word that a user typed to the names that are allowed. */

const fold = (word: string): string => word.toLowerCase().replace(/[\s_-]/g, '');

/** The name that `word` is, apart from letter case and separators: `major_radius`. */
export function sameName(word: string, names: readonly string[]): string | undefined {
  return names.includes(word) ? word : names.find((name) => fold(name) === fold(word));
}

/** How many letters must be added, dropped, changed or swapped with a neighbour to turn one word into another. */
function editDistance(from: string, to: string): number {
  const table = [Array.from({ length: to.length + 1 }, (_, column) => column)];
  for (let row = 1; row <= from.length; row++) {
    table.push([row]);
    for (let column = 1; column <= to.length; column++) {
      const swapped = from[row - 1] === to[column - 2] && from[row - 2] === to[column - 1];
      table[row][column] = Math.min(
        table[row - 1][column] + 1,
        table[row][column - 1] + 1,
        table[row - 1][column - 1] + (from[row - 1] === to[column - 1] ? 0 : 1),
        swapped && row > 1 && column > 1 ? table[row - 2][column - 2] + 1 : Infinity,
      );
    }
  }
  return table[from.length][to.length];
}

/** The name that `word` most likely misspells, if any is close. */
export function nearestName(word: string, names: readonly string[]): string | undefined {
  const typed = fold(word);
  let nearest: string | undefined;
  let least = Infinity;
  for (const name of names) {
    const allowed = name.length > 8 ? 3 : name.length > 5 ? 2 : 1;
    if (Math.abs(name.length - typed.length) > allowed) continue;
    const distance = editDistance(typed, fold(name));
    if (distance <= allowed && distance < least) [nearest, least] = [name, distance];
  }
  return nearest;
}
