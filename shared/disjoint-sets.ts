/** Union–find: sets of the numbers below a count, which can be joined. */
export class DisjointSets {
  private readonly parents: Int32Array;

  constructor(count: number) {
    this.parents = new Int32Array(count);
    for (let member = 0; member < count; member++) this.parents[member] = member;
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

  /** Joins the sets of two members, and returns whether they were different sets. */
  join(a: number, b: number): boolean {
    const first = this.find(a);
    const second = this.find(b);
    this.parents[Math.max(first, second)] = Math.min(first, second);
    return first !== second;
  }

  /** The given members, or all, grouped by their set. */
  sets(members: Iterable<number> = this.parents.keys()): number[][] {
    return [...Map.groupBy(members, (member) => this.find(member)).values()];
  }
}
