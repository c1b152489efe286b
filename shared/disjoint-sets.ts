/** Sets of the numbers below a count, which can be joined. */
export class DisjointSets {
  private readonly parents: Int32Array;

  constructor(count: number) {
    this.parents = Int32Array.from({ length: count }, (_, index) => index);
  }

  /** The smallest member of a member's set. */
  find(member: number): number {
    const { parents } = this;
    while (parents[member] !== member) {
      parents[member] = parents[parents[member]];
      member = parents[member];
    }
    return member;
  }

  /** Whether the two were in different sets. */
  join(a: number, b: number): boolean {
    const [first, second] = [this.find(a), this.find(b)];
    this.parents[Math.max(first, second)] = Math.min(first, second);
    return first !== second;
  }

  sets(): number[][] {
    return [...Map.groupBy(this.parents.keys(), (member) => this.find(member)).values()];
  }
}
