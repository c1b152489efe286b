/** Counts the rows that a reader leaves out for one reason, and remembers where the first is. */
export class Tally {
  count = 0;
  /** Such as "line 12". */
  private first = '';

  add(place: string, number: number): void {
    if (this.count++ === 0) this.first = `${place} ${number}`;
  }

  /** A warning such as "Left out 2 of 9 points, the first at line 4: …", or none if none was counted. */
  warnings(what: string, cause: string): string[] {
    const where = `${this.count > 1 ? 'the first ' : ''}at ${this.first}`;
    return this.count > 0 ? [`Left out ${this.count} ${what}, ${where}: ${cause}.`] : [];
  }
}
